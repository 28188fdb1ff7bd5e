import type { Variable } from "../sat/literal.ts";
import type { Clause } from "./clause_set.ts";
import { Definitions } from "./definitions.ts";
import type { Gate } from "./gates.ts";
import { TUNING } from "./tuning.ts";
import type { WorkingFormula } from "./working_formula.ts";

const { earliestShare, localOccurrences } = TUNING;

/**
 * Which of the variables that are alike go into the support first. The earliest follow the circuit, since encoders
 * number a gate after its inputs, and that suits elimination. The commonest leave Padoa queries a better start,
 * unless the earliest leave clearly fewer variables.
 */
export type Preference = "earliest" | "commonest";

/**
 * Chooses gates that form a circuit without cycles, and hides their outputs. Pre: the formula has not changed since
 * the gates were found in it. Each gate is proved here, so a wrong one is only skipped.
 */
export function hideGateOutputs(
  formula: WorkingFormula,
  gates: readonly Gate[],
  { budget, preference }: { budget: number; preference: Preference },
): void {
  const limit = formula.ticks + budget;
  const all = formula.all();
  const definitions = new Definitions(formula);
  let order = orderGates(formula, gates, preference);
  if (preference === "commonest") {
    const shown = formula.activeVariables().filter((variable) => formula.shown[variable]).length;
    const other = orderGates(formula, gates, "earliest");
    if (shown - other.length < earliestShare * (shown - order.length)) order = other;
  }
  // An output must be hidden while its inputs are still shown, so the last to be defined goes first.
  for (const [output, gate] of order.reverse()) {
    if (formula.ticks >= limit) return;
    const clauses: Clause[] = gate.clauses.map((id) => all[id - 1]);
    if (clauses.every((clause) => clause !== undefined && definitions.isShownBesides(clause, output))) {
      definitions.toggle(output, clauses);
    }
  }
}

/**
 * Grows the set of known variables by each gate whose inputs are all known. When there is none, it takes a variable
 * into the support: by preference one that no gate defines, then one that only XORs and equalities do, which have no
 * direction.
 */
function orderGates(formula: WorkingFormula, gates: readonly Gate[], preference: Preference): [Variable, Gate][] {
  const dense = new Int32Array(formula.earlier[formula.variables] + 1);
  formula.earlier.forEach((earlier, variable) => dense[earlier] = variable);
  const variableOf = (literal: number): Variable => dense[Math.abs(literal)] ?? 0;
  const waiting = Array.from({ length: formula.variables + 1 }, (): number[] => []);
  const unknownInputs = new Int32Array(gates.length);
  const definedness = new Uint8Array(formula.variables + 1);
  gates.forEach(({ kind, output, inputs }, index) => {
    const variable = variableOf(output);
    if (!formula.isHideable(variable) || !inputs.every((input) => formula.shown[variableOf(input)])) return;
    for (const input of inputs) waiting[variableOf(input)].push(index);
    unknownInputs[index] = inputs.length;
    definedness[variable] = Math.max(definedness[variable], kind === "xor" || kind === "equal" ? 1 : 2);
  });
  const seeds = formula.activeVariables().filter((variable) => formula.shown[variable]);
  for (const unit of formula.units) definedness[formula.literals[unit] >> 1] = 0;
  const weight = (variable: Variable): number => preference === "commonest" ? formula.degree(variable) : 0;
  seeds.sort((a, b) => definedness[a] - definedness[b] || weight(b) - weight(a) || a - b);
  const known = new Uint8Array(formula.variables + 1);
  const order: [Variable, Gate][] = [];
  for (const seed of seeds) {
    if (known[seed]) continue;
    known[seed] = 1;
    const queue = [seed];
    for (const variable of queue) {
      for (const index of waiting[variable]) {
        const output = variableOf(gates[index].output);
        if (--unknownInputs[index] > 0 || known[output]) continue;
        known[output] = 1;
        order.push([output, gates[index]]);
        queue.push(output);
      }
    }
  }
  return order;
}

/** Shows each hidden variable that its own clauses define from shown ones, which may make its neighbours so in turn. */
export function showLocallyDefined(formula: WorkingFormula, budget: number): void {
  const limit = formula.ticks + budget;
  const definitions = new Definitions(formula);
  const queue = formula.activeVariables().filter((variable) => !formula.shown[variable]);
  const queued = new Uint8Array(formula.variables + 1).fill(1);
  for (const variable of queue) {
    if (formula.ticks >= limit || formula.refuted) return;
    queued[variable] = 0;
    const clauses = formula.degree(variable) <= localOccurrences ? definitions.find(variable, true) : undefined;
    if (clauses === undefined || !definitions.toggle(variable, clauses)) continue;
    for (let literal = 2 * variable; literal <= 2 * variable + 1; literal++) {
      for (const clause of formula.occurrences(literal)) {
        formula.ticks += formula.size(clause) >> 3;
        for (let i = clause, end = formula.end(clause); i < end; i++) {
          const neighbour = formula.literals[i] >> 1;
          if (formula.shown[neighbour] || queued[neighbour]) continue;
          queued[neighbour] = 1;
          queue.push(neighbour);
        }
      }
    }
  }
}
