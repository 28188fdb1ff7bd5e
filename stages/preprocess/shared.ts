import { z } from "zod";
import type { Gate } from "../../engines/preprocess/gates.ts";
import type { ByteSink } from "../../trusted/base/bytes.ts";
import { InputError } from "../../trusted/base/errors.ts";
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import { shownVariables } from "../../trusted/links/shared/shown_variables.ts";
import { type ArtifactKind, artifacts, defineArtifact, type InputArtifact, type OutputArtifact } from "../api/stage.ts";

const GATES_VERSION = 1;

export const gatesArtifact: ArtifactKind = defineArtifact({ name: "gates", file: "gates.json" });

/** The outputs and the link of each stage that reduces a formula. */
export const reduction = {
  outputs: {
    formula: artifacts.formula,
    proof: defineArtifact({ name: "preprocess-proof", file: "steps.preprocess" }),
  },
  link: { kind: "preprocess", files: { proof: "outputs.proof" } },
} as const;

export const effortOption = z.number().min(0).max(10_000).default(1)
  .describe("Scales every budget; budgets count work, not time, so runs repeat");

/** Clause ids mean something in one formula only, so the file says which size that had. */
export function gatesText({ variables, clauses }: Problem, gates: readonly Gate[]): string {
  return `${JSON.stringify({ version: GATES_VERSION, variables, clauses: clauses.count, gates })}\n`;
}

export function readGates(artifact: InputArtifact | undefined, problem: Problem): readonly Gate[] {
  if (artifact === undefined) return [];
  const { version, variables, clauses, gates } = JSON.parse(new TextDecoder().decode(artifact.bytes()));
  if (version !== GATES_VERSION) {
    throw new InputError(`gates of version ${version} cannot be read`, { file: artifact.name });
  }
  if (variables !== problem.variables || clauses !== problem.clauses.count) {
    throw new InputError(
      "the gates are those of another formula: put recover-gates just before the stage that uses them",
    );
  }
  return gates;
}

interface ReductionContext {
  readonly inputs: { readonly formula: InputArtifact };
  readonly outputs: { readonly formula: OutputArtifact; readonly proof: OutputArtifact };
  record(counters: Readonly<Record<string, number>>): void;
}

/** Runs an engine that reduces the formula, and records the size of its result. */
export function reduce(context: ReductionContext, engine: (problem: Problem, proof: ByteSink) => Problem): void {
  const reduced = engine(context.inputs.formula.problem(), context.outputs.proof.sink());
  context.outputs.formula.writeProblem(reduced);
  context.record({
    variables: reduced.variables,
    shown: shownVariables(reduced).length,
    clauses: reduced.clauses.count,
  });
}
