import { IntList } from "../../trusted/base/int_list.ts";
import { SUM } from "../../trusted/kernel/formula/circuit.ts";
import type { Circuit } from "../../trusted/links/shared/circuit.ts";
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import { shownVariables } from "../../trusted/links/shared/shown_variables.ts";

/** A circuit is not a d-DNNF of its formula. The witness is an assignment on which they differ, or a faulty node. */
export class WrongCircuit extends Error {
  override readonly name = "WrongCircuit";

  constructor(reason: string, readonly witness: { readonly assignment: number[] } | { readonly node: number }) {
    super(reason);
  }
}

/** The fault of a circuit that is false under a model of the formula. */
export function missingModel(problem: Problem, isTrue: (variable: number) => boolean): WrongCircuit {
  const assignment = Array.from(shownVariables(problem), (variable) => isTrue(variable) ? variable : -variable);
  return new WrongCircuit("the circuit is false under an assignment that the formula allows", { assignment });
}

/** The literals, Skolem ones too, of a way to satisfy a decomposable circuit that agrees with these. Pre: it exists. */
export function implicantWith(circuit: Circuit, literals: Iterable<number>): number[] {
  const { variables, count, kinds, starts, args, root } = circuit;
  const signs = new Int8Array(variables + 1);
  for (const literal of literals) signs[Math.abs(literal)] = Math.sign(literal);
  const possible = new Uint8Array(count);
  const isPossible = (argument: number): boolean =>
    argument > variables ? possible[argument - variables - 1] === 1 : signs[Math.abs(argument)] * argument >= 0;
  for (let node = 0; node < count; node++) {
    const own = args.subarray(starts[node], starts[node + 1]);
    possible[node] = +(kinds[node] === SUM ? own.some(isPossible) : own.every(isPossible));
  }
  const implicant: number[] = [];
  for (const stack = IntList.from([root]); stack.size > 0;) {
    const argument = stack.pop();
    const node = argument - variables - 1;
    if (node < 0) implicant.push(argument);
    else if (kinds[node] === SUM) stack.push(args[starts[node] + (isPossible(args[starts[node]]) ? 0 : 1)]);
    else for (let i = starts[node]; i < starts[node + 1]; i++) stack.push(args[i]);
  }
  return implicant;
}

/** The literals of these variables, with false for those that `literals` leaves open. */
export function completed(literals: readonly number[], variables: Iterable<number>): number[] {
  const given = new Set(literals);
  return Array.from(variables, (variable) => given.has(variable) ? variable : -variable);
}
