/** A quick look at how wide a formula is, as it stands and with its clauses cut to some length. */
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import { fixedRandom } from "../compile/random.ts";
import { Decomposer } from "../decompose/decomposer.ts";
import { primalGraph } from "../decompose/graph.ts";
import { variablesToCut } from "../preprocess/cut_clauses.ts";
import { TUNING } from "./tuning.ts";

const { cutGain, cutLengths, leastProposalTicks, mostAdded, startTicks, ticksPerVariable, widestBag } = TUNING;

export interface Cut {
  /** False if tables are out of the question unless clauses are cut. */
  readonly isWholeUsable: boolean;
  /** Present if cutting the clauses that are longer than this seems to pay. */
  readonly longest?: number;
  readonly ticks: number;
}

/** A clause that is cut crosses a separator with about one variable, so it is tried as a star around one vertex. */
export function chooseCut({ clauses, variables }: Problem): Cut {
  const { count, starts } = clauses;
  const tickLimit = Math.max(startTicks * (variables + starts[count]), leastProposalTicks);
  let ticks = 0;
  function costWith(longest: number): number {
    const graph = primalGraph(clauses, variables, longest);
    const { best } = new Decomposer(graph, fixedRandom(), { tickLimit, widest: widestBag });
    ticks += 2 * (best.ticks + ticksPerVariable * graph.length);
    return best.isWhole && best.width <= widestBag ? best.cost : Infinity;
  }
  let cost = variablesToCut(clauses, widestBag) > 0 ? Infinity : costWith(widestBag);
  const isWholeUsable = cost < Infinity;
  let [longest, added]: [number | undefined, number] = [undefined, 0];
  for (const length of cutLengths) {
    const more = variablesToCut(clauses, length);
    if (more === added || (more > mostAdded * variables && cost < Infinity)) continue;
    added = more;
    const found = costWith(length);
    if (found < cost - cutGain) [cost, longest] = [found, length];
  }
  return { isWholeUsable, longest, ticks };
}
