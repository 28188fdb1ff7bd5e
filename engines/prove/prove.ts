import type { ByteSink } from "../../trusted/base/bytes.ts";
import { IntList } from "../../trusted/base/int_list.ts";
import { SKOLEM } from "../../trusted/kernel/formula/circuit.ts";
import type { Circuit } from "../../trusted/links/shared/circuit.ts";
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import type { GivenCircuit } from "../circuits/given_circuit.ts";
import { ScpogWriter } from "../compile/scpog_writer.ts";
import { fromDimacs } from "../sat/literal.ts";
import { stepWriter } from "../scpog/forms.ts";
import { declare } from "./declare.ts";
import { MonolithicProver } from "./monolithic.ts";
import { StructuralProver } from "./structural.ts";

export const METHODS = ["structural", "monolithic", "hybrid"] as const;

export interface ProveOptions {
  readonly method: typeof METHODS[number];
  /** The hybrid method proves a sum monolithically if, unfolded to a tree, it has at most this many edges. */
  readonly monolithicSize: number;
}

export type ProveStatistics = Readonly<Record<"nodes" | "conflicts" | "repeatedLemmas", number>>;

/**
 * Writes the SCPOG proof of another compiler's circuit, or throws `WrongCircuit` if it lacks a model or is not
 * deterministic. Pre: it is decomposable and implies the formula.
 */
export function prove(problem: Problem, given: GivenCircuit, sink: ByteSink, options: ProveOptions): ProveStatistics {
  const { circuit } = given;
  const writer = new ScpogWriter(problem, stepWriter(sink));
  writer.root(fromDimacs(circuit.root));
  const declared = declare(given, writer);
  let conflicts = 0;
  let repeatedLemmas = 0;
  if (options.method === "monolithic" || circuit.root === 0) {
    const prover = new MonolithicProver(problem, declared, writer);
    const firstLemma = writer.nextId;
    const { id, clause } = prover.prove(circuit.root, []);
    // The solver may have found the clause among those it was given; `cpog-check` wants a step that adds it.
    if (id < firstLemma) writer.derive(IntList.from(clause.map(fromDimacs)), IntList.from([id]));
    conflicts = prover.solver.cdcl.conflicts;
  } else {
    const sizes = options.method === "hybrid" ? treeSizes(circuit) : undefined;
    const isSmall = (node: number): boolean => sizes !== undefined && sizes[node] <= options.monolithicSize;
    const prover = new StructuralProver(problem, declared, writer, isSmall);
    prover.proveRoot();
    conflicts = prover.solver.cdcl.conflicts + (prover.monolithic?.solver.cdcl.conflicts ?? 0);
    repeatedLemmas = prover.repeats;
  }
  writer.end();
  return { nodes: circuit.count, conflicts, repeatedLemmas };
}

function treeSizes({ variables, count, kinds, starts, args }: Circuit): Float64Array {
  const sizes = new Float64Array(count);
  for (let node = 0; node < count; node++) {
    if (kinds[node] === SKOLEM) continue;
    for (let i = starts[node]; i < starts[node + 1]; i++) {
      sizes[node] += 1 + (args[i] > variables ? sizes[args[i] - variables - 1] : 0);
    }
  }
  return sizes;
}
