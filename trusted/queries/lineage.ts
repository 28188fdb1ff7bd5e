import { PRODUCT } from "../kernel/formula/circuit.ts";
import { clauseAt, ClausesBuilder, type Problem } from "../kernel/formula/problem.ts";
import type { LinkOutcome } from "../kernel/link.ts";
import type { CheckedCircuit } from "../links/scpog/check.ts";
import type { Circuit } from "../links/shared/circuit.ts";
import { FALSE } from "../links/shared/circuit_folding.ts";
import { imageOf, type Lineage, type PlanLineage, type Undoing } from "../links/shared/lineage.ts";
import type { TableParameters, TablePlan } from "../links/shared/table_plan.ts";
import type { Reduction } from "./origins.ts";

/** Undefined unless the chain from `first` is a circuit or a plan after any number of reductions. Pre: it `needsCircuit`. */
export function lineageOf(
  first: Problem,
  outcomes: readonly (LinkOutcome | Reduction | CheckedCircuit | {
    readonly plan: TablePlan;
    readonly parameters: TableParameters;
  })[],
): Lineage | undefined {
  const [last, reductions] = [outcomes.at(-1), outcomes.filter((outcome) => "origins" in outcome)];
  if (last === undefined || !("circuit" in last || "plan" in last) || reductions.length !== outcomes.length - 1) {
    return undefined;
  }
  const problems = [first, ...reductions.map(({ problem }) => problem)];
  const compiled = problems.pop()!;
  const truth = compiled.variables + 1;
  let variables = truth;
  let images = new Int32Array(truth).map((_, variable) => variable);
  const undoings: Undoing[] = [];
  for (const { origins: { fateOf, ...origins } } of reductions.reverse()) {
    const [later, { shown }] = [images, problems.pop()!];
    const freeImages = new Int32Array(origins.variables + 1);
    undoings.push({ ...origins, firstFree: variables + 1 });
    for (const variable of origins.free) freeImages[variable] = ++variables;
    images = Int32Array.from(shown, (isShown, variable) => {
      const fate = fateOf(variable);
      if (!isShown || fate.kind === "removed") return 0;
      if (fate.kind === "fixed") return fate.value ? truth : -truth;
      return imageOf(fate.kind === "free" ? freeImages : later, fate.literal);
    });
  }
  const shown = new Uint8Array(variables + 1).fill(1, truth);
  shown.set(compiled.shown.subarray(0, truth));
  if ("plan" in last) {
    return {
      ...widenedPlan(compiled, last.plan, variables),
      probes: last.parameters.cost.probes,
      shown,
      images,
      undoings,
    };
  }
  // Without a model there is no pair, so any image is right.
  if (last.circuit.root === FALSE) images.fill(truth, 1);
  return { circuit: widened(last.circuit, variables), shown, images, undoings };
}

/** The clauses and their plan over more variables, of which the first is true and the others are free. */
function widenedPlan(problem: Problem, plan: TablePlan, variables: number): Pick<PlanLineage, "clauses" | "plan"> {
  const builder = new ClausesBuilder();
  for (let index = 0; index < problem.clauses.count; index++) builder.add(clauseAt(problem.clauses, index));
  builder.add([problem.variables + 1]);
  const steps = [...plan.steps];
  for (let added = problem.variables + 1; added <= variables; added++) {
    steps.push({ variables: [added], isDense: true });
  }
  return { clauses: builder.build(), plan: { ...plan, steps } };
}

/** The circuit over more variables, of which the first is true and the others are free. */
function widened(circuit: Circuit, variables: number): Circuit {
  const moved = (argument: number): number =>
    argument > circuit.variables ? argument + variables - circuit.variables : argument;
  const count = circuit.count + 1;
  const kinds = new Uint8Array(count).fill(PRODUCT);
  kinds.set(circuit.kinds);
  const args = new Int32Array(circuit.args.length + (circuit.root === FALSE ? 0 : 2));
  args.set(circuit.args.map(moved));
  if (circuit.root !== FALSE) args.set([moved(circuit.root), circuit.variables + 1], circuit.args.length);
  const starts = new Int32Array(count + 1).fill(args.length);
  starts.set(circuit.starts);
  return { variables, count, kinds, starts, args, root: circuit.root === FALSE ? FALSE : variables + count };
}
