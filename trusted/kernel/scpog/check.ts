import type { ByteSource } from "../../base/bytes.ts";
import type { Circuit } from "../formula/circuit.ts";
import { bottomUp, layOut } from "../formula/layout.ts";
import type { Problem } from "../formula/problem.ts";
import { Rejection, type Verdict } from "../link.ts";
import { notDecomposable } from "./decomposition.ts";
import { ForgettingSteps } from "./forgetting.ts";
import { readerOf } from "./reader.ts";
import { Steps } from "./steps.ts";
import { Summaries } from "./summaries.ts";

export interface CheckedCircuit {
  readonly verdict: Verdict;
  /** Decomposable and deterministic, with the problem's models over the shown variables. */
  readonly circuit: Circuit;
}

function verdictOf(summaries: Summaries, root: number, file: string): Verdict {
  const clause = summaries.entailment.firstUnentailed(root);
  if (clause !== undefined) throw new Rejection(`the circuit does not imply clause ${clause + 1}`, { file });
  // Every node of a decomposable circuit has a model.
  return { count: summaries.total(root), satisfiable: root !== 0, guarantee: "exact", trusted: [] };
}

/** Sums up a circuit that was kept whole. A scan from its end says when each node's summary is dead. */
function checkWhole(problem: Problem, steps: Steps, file: string): CheckedCircuit {
  const circuit = steps.derivation.nodes.build(steps.provedRoot());
  const summaries = new Summaries(problem);
  const layout = layOut(circuit);
  const root = bottomUp(layout, (slot, kind, operands, node) => {
    const shared = summaries.add(slot, kind, operands, layout.reachable[node] === 1);
    if (shared !== 0) throw notDecomposable(steps.names.nameOf(circuit.variables + 1 + node), shared, { file });
  });
  return { verdict: verdictOf(summaries, root, file), circuit };
}

/** Checks a SCPOG proof in either form and counts its circuit. Throws a `Rejection` if a rule is broken. */
export function checkScpog(
  problem: Problem,
  proof: ByteSource,
  { file = "proof", leastDead }: { readonly file?: string; readonly leastDead?: number } = {},
): { readonly verdict: Verdict } {
  const reader = readerOf(proof, file);
  const steps = new ForgettingSteps(problem, reader.source, leastDead);
  reader.read(steps);
  if (steps.summaries === undefined) return { verdict: checkWhole(problem, steps, file).verdict };
  return { verdict: verdictOf(steps.summaries, steps.operandOf(steps.provedRoot()), file) };
}

/** As `checkScpog`, but no node dies, and the circuit is returned. */
export function checkedCircuit(problem: Problem, proof: ByteSource, file: string = "proof"): CheckedCircuit {
  const reader = readerOf(proof, file);
  const steps = new Steps(problem, reader.source);
  reader.read(steps);
  return checkWhole(problem, steps, file);
}
