/** Cube generation after Xu, Yin and Lagniez: the variables come from the top of a tree decomposition. */
import type { ByteSink } from "../../formula/bytes.ts";
import type { IntList } from "../../formula/int_list.ts";
import type { Problem } from "../../formula/problem.ts";
import { type Piece, restriction } from "../../formula/restriction.ts";
import { TextWriter } from "../../formula/text_writer.ts";
import { depthsOf } from "../decompose/depths.ts";
import { primalGraph } from "../decompose/graph.ts";
import { minFill } from "../decompose/min_fill.ts";
import { toDimacs } from "../sat/literal.ts";
import type { ClauseId } from "../sat/proof_log.ts";
import { Solver } from "../sat/solver.ts";
import { independentPieces } from "./components.ts";
import { Lookahead } from "./lookahead.ts";

const DECOMPOSITION_TICKS = 3e7;
/** The solver's work on one cube, and on all. A cube that it cannot decide stays open. */
const CUBE_TICKS = 1e6;
const TOTAL_TICKS = 5e7;
/** Where nearly every branch is refuted, the tree stops growing at this many decisions for each cube wanted. */
const DECISIONS_PER_CUBE = 16;

interface Branch {
  readonly cube: readonly number[];
  /** How many variables unit propagation assigns under it. */
  readonly assigned: number;
  /** A clause that the cube falsifies. */
  readonly refutation?: ClauseId;
  children?: readonly [positive: Branch, negative: Branch];
}

export interface SplitStatistics {
  readonly components: number;
  readonly cubes: number;
  readonly refuted: number;
}

/** A piece's shown variables in the order to split on, and the logarithm of what counting it may cost. */
function survey(problem: Problem, piece: Piece): { order: number[]; cost: number } {
  const { variables, clauses, shown } = restriction(problem, piece);
  let state = 0;
  const random = (): number => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  const elimination = minFill(primalGraph(clauses, variables), { random, tickLimit: DECOMPOSITION_TICKS });
  const depths = depthsOf(elimination);
  const occurrences = new Int32Array(variables + 1);
  for (const literal of clauses.literals) occurrences[Math.abs(literal)]++;
  const order = Array.from(shown.keys()).filter((variable) => shown[variable] && occurrences[variable] > 1)
    .sort((left, right) => depths[left] - depths[right] || occurrences[right] - occurrences[left]);
  return {
    order: order.map((variable) => piece.variables[variable - 1]),
    cost: Math.min(elimination.cost, order.length),
  };
}

class Splitter {
  private readonly solver: Solver;
  private readonly lookahead: Lookahead;
  private lastId: ClauseId;

  constructor(problem: Problem, private readonly writer: TextWriter) {
    this.lastId = problem.clauses.count;
    // Lemmas are never deleted, since any may refute a cube. The budget bounds their number.
    const proof = { derive: this.derive.bind(this), forget(): void {} };
    this.solver = new Solver(problem.variables, { proof });
    this.solver.addClauses(problem.clauses);
    this.lookahead = new Lookahead(problem);
  }

  /** Grows a decision tree, always at the leaf that looks hardest, until it has `wanted` open leaves or none can split. */
  grow(order: readonly number[], wanted: number): Branch {
    const root = this.branch([]);
    /** The open leaves that have not been tried, hardest last. */
    const waiting = root.refutation === undefined ? [root] : [];
    let open = waiting.length;
    for (let left = DECISIONS_PER_CUBE * wanted; left > 0 && open < wanted && waiting.length > 0; left--) {
      const leaf = waiting.pop()!;
      const variable = this.lookahead.choose(leaf.cube, order);
      if (variable === undefined) continue;
      leaf.children = [this.branch([...leaf.cube, variable]), this.branch([...leaf.cube, -variable])];
      open--;
      for (const child of leaf.children.filter(({ refutation }) => refutation === undefined)) {
        waiting.splice(waiting.findLastIndex(({ assigned }) => assigned > child.assigned) + 1, 0, child);
        open++;
      }
    }
    return root;
  }

  private branch(cube: readonly number[]): Branch {
    const { solver } = this;
    solver.retractTo(0);
    for (const literal of cube) solver.assume(literal);
    // Once the budget is spent, a call still propagates, and so finds the cubes that fail at once.
    const budget = solver.propagator.ticks < TOTAL_TICKS ? { ticks: CUBE_TICKS } : { conflicts: 1 };
    const refutation = solver.solve(budget) === "unsatisfiable" ? solver.refutation.id : undefined;
    return { cube, refutation, assigned: this.lookahead.assigned(cube) };
  }

  private derive(literals: IntList, hints: IntList): ClauseId {
    this.writer.word("a");
    writeLists(this.writer, [++this.lastId, ...literals.view().map(toDimacs)], hints.view());
    return this.lastId;
  }
}

/** Ends a line with lists of integers, each closed by 0. */
function writeLists(writer: TextWriter, ...lists: Iterable<number>[]): void {
  for (const list of lists) {
    for (const value of list) writer.int(value);
    writer.int(0);
  }
  writer.endLine();
}

function* leavesOf(root: Branch): Generator<Branch> {
  for (const stack = [root]; stack.length > 0;) {
    const branch = stack.pop()!;
    if (branch.children === undefined) yield branch;
    else stack.push(branch.children[1], branch.children[0]);
  }
}

/** Splits a problem into about `wanted` parts, handing on each in turn, and logs the proof that they add up to it. */
export function split(
  problem: Problem,
  proof: ByteSink,
  wanted: number,
  onPart: (part: Problem) => void,
): SplitStatistics {
  const writer = new TextWriter(proof);
  writer.line("p cubes 1");
  const splitter = new Splitter(problem, writer);
  const pieces = independentPieces(problem, wanted).map((piece) => ({ ...piece, ...survey(problem, piece) }));
  const highest = pieces.reduce((most, { cost }) => Math.max(most, cost), 0);
  const total = pieces.reduce((sum, { cost }) => sum + 2 ** (cost - highest), 0);
  const statistics = { components: pieces.length, cubes: 0, refuted: 0 };
  for (const piece of pieces) {
    const root = splitter.grow(piece.order, Math.max(Math.round(wanted * 2 ** (piece.cost - highest) / total), 1));
    writer.word("k");
    writeLists(writer, piece.variables);
    for (const { cube, refutation } of leavesOf(root)) {
      writer.word(refutation === undefined ? "q" : "r");
      writeLists(writer, cube, ...refutation === undefined ? [] : [[refutation]]);
      statistics[refutation === undefined ? "cubes" : "refuted"]++;
      if (refutation === undefined) onPart(restriction(problem, piece, cube));
    }
  }
  writer.flush();
  return statistics;
}
