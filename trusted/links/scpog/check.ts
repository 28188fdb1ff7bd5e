/** SCPOG proofs beyond those that the kernel takes: compact ones, those without deaths, and those about weights. */
import type { ByteSource } from "../../base/bytes.ts";
import type { Place } from "../../base/errors.ts";
import { type Circuit, circuitOf } from "../shared/circuit.ts";
import type { Problem } from "../../kernel/formula/problem.ts";
import type { Verdict } from "../../kernel/link.ts";
import { type Counter, PlainCounter } from "../../kernel/scpog/count.ts";
import { Dependencies, notDecomposable } from "../../kernel/scpog/decomposition.ts";
import { ForgettingSteps } from "../../kernel/scpog/forgetting.ts";
import { Steps } from "../../kernel/scpog/steps.ts";
import { Summaries } from "../../kernel/scpog/summaries.ts";
import { bottomUp, type Layout, layOut } from "../shared/layout.ts";
import { readerOf } from "./reader.ts";
import { WeightedCounter } from "./weighted_count.ts";

export interface CheckedCircuit {
  readonly verdict: Verdict;
  /** Decomposable and deterministic, with the problem's models over the shown variables. */
  readonly circuit: Circuit;
}

function counterFor(problem: Problem): Counter {
  return problem.weights.size > 0 ? new WeightedCounter(problem) : new PlainCounter(problem);
}

/** Rejects the first node that is not decomposable, reachable or not, under the name that `nameOf` gives it. */
export function requireDecomposable(layout: Layout, nameOf: (argument: number) => number, place: Place): void {
  const dependencies = new Dependencies(layout.circuit.variables);
  bottomUp(layout, (slot, kind, operands, node) => {
    const shared = dependencies.add(slot, kind, operands);
    if (shared !== 0) throw notDecomposable(nameOf(layout.circuit.variables + 1 + node), shared, place);
  });
}

/** Checks and counts a circuit that was kept whole. Its layout frees each node's summary after the last parent. */
function checkWhole(problem: Problem, steps: Steps, counter: Counter, file: string): CheckedCircuit {
  const circuit = circuitOf(steps.derivation.nodes, steps.provedRoot());
  const summaries = new Summaries(problem, counter);
  const layout = layOut(circuit);
  const root = bottomUp(layout, (slot, kind, operands, node) => {
    const shared = summaries.add(slot, kind, operands, layout.reachable[node] === 1);
    if (shared !== 0) throw notDecomposable(steps.names.nameOf(circuit.variables + 1 + node), shared, { file });
  });
  return { verdict: summaries.verdict(root, file), circuit };
}

/** Checks a SCPOG proof in either form and counts its circuit. Throws a `Rejection` if a rule is broken. */
export function checkScpog(
  problem: Problem,
  proof: ByteSource,
  { file = "proof", leastDead }: { readonly file?: string; readonly leastDead?: number } = {},
): { readonly verdict: Verdict } {
  const reader = readerOf(proof, file);
  const counter = counterFor(problem);
  const steps = new ForgettingSteps(problem, reader.source, counter, leastDead);
  reader.read(steps);
  if (steps.summaries === undefined) return { verdict: checkWhole(problem, steps, counter, file).verdict };
  return { verdict: steps.summaries.verdict(steps.operandOf(steps.provedRoot()), file) };
}

/** As `checkScpog`, but no node dies, and the circuit is returned. */
export function checkedCircuit(problem: Problem, proof: ByteSource, file: string = "proof"): CheckedCircuit {
  const reader = readerOf(proof, file);
  const steps = new Steps(problem, reader.source);
  reader.read(steps);
  return checkWhole(problem, steps, counterFor(problem), file);
}
