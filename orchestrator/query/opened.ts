import { namesIn } from "../../engines/query/name_lines.ts";
import { UserCircuit } from "../../engines/query/user_circuit.ts";
import { type NamedProblem, UserFormula } from "../../engines/query/user_formula.ts";
import type { Remarks } from "../../questions/queries.ts";
import type { Input } from "../../trusted/kernel/formula/input.ts";
import type { Lineage } from "../../trusted/links/shared/lineage.ts";

/** All that questions need. */
export interface Opened extends NamedProblem, Remarks {
  readonly lineage: Lineage;
  /** Says how to get what the circuit lacks. */
  readonly remedy: string;
}

export async function describeInput(saved: Uint8Array, input: Input): Promise<NamedProblem & Remarks> {
  const { problem, userVariables, notes, warnings, trusted } = input;
  return { problem, userVariables, named: await namesIn(saved, input), notes, warnings, trusted };
}

export function libraryRemedy(formula: string): string {
  return `ask the formula itself: query(${JSON.stringify(formula)})`;
}

export function circuitOf(opened: Opened): UserCircuit {
  return new UserCircuit(new UserFormula(opened), opened.lineage, opened.remedy);
}
