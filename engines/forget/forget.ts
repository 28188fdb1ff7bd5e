/**
 * Projection by forgetting: the procedure d2c of Aziz, Chu, Muise and Stuckey, "#∃SAT: Projected Model Counting".
 *
 * In a decomposable circuit, replacing the hidden literals by true quantifies their variables away. The sums may then
 * overlap, so the circuit can no longer be counted in one pass. Its Tseitin encoding can be compiled again, and has
 * one model for each projected model, because every new variable is a function of the shown ones.
 */
import { LimitError } from "../../trusted/base/errors.ts";
import { SUM } from "../../trusted/kernel/formula/circuit.ts";
import type { Circuit } from "../../trusted/links/shared/circuit.ts";
import { ClausesBuilder, type Problem } from "../../trusted/kernel/formula/problem.ts";

/** Stands in for a literal. It is above every variable, and its negation is false. */
const TRUE = 2 ** 31 - 1;
/** What a `Map` can hold. */
const MOST_GATES = 2 ** 24;

/** The same clauses with no variable hidden and no weights: the problem whose circuit `forget` takes. */
export function showAll(problem: Problem): Problem {
  return { ...problem, type: "mc", shown: new Uint8Array(problem.variables + 1).fill(1, 1), weights: new Map() };
}

/** AND gates over literals, each made once. Gate `i` is variable `first + i`, and uses only earlier variables. */
class Conjunctions {
  readonly inputs: Int32Array[] = [];
  private readonly known = new Map<string, number>();

  constructor(private readonly first: number) {}

  /** A literal or constant that equals the conjunction of these. */
  of(literals: Int32Array): number {
    const distinct = new Set(literals);
    distinct.delete(TRUE);
    for (const literal of distinct) if (literal === -TRUE || distinct.has(-literal)) return -TRUE;
    if (distinct.size <= 1) return distinct.values().next().value ?? TRUE;
    const sorted = Int32Array.from(distinct).sort();
    const key = sorted.join();
    if (!this.known.has(key)) {
      if (this.known.size === MOST_GATES) throw new LimitError(`the projected circuit has over ${MOST_GATES} gates`);
      this.known.set(key, this.first + this.inputs.push(sorted) - 1);
    }
    return this.known.get(key)!;
  }
}

/** Defines the gates that `root` depends on, numbered without gaps, and asserts `root`. */
function encode(problem: Problem, gates: readonly Int32Array[], root: number): Problem {
  const first = problem.variables + 1;
  const clauses = new ClausesBuilder();
  /** By gate: its variable in the encoding, or 0 while no later gate has needed it. */
  const numbers = new Int32Array(gates.length);
  let variables = problem.variables;
  const renumbered = (literal: number): number =>
    Math.abs(literal) < first ? literal : Math.sign(literal) * (numbers[Math.abs(literal) - first] ||= ++variables);
  if (root !== TRUE) clauses.add(root === -TRUE ? [] : [renumbered(root)]);
  for (let gate = gates.length - 1; gate >= 0; gate--) {
    if (numbers[gate] === 0) continue;
    const inputs = gates[gate].map(renumbered);
    for (const input of inputs) clauses.add([-numbers[gate], input]);
    clauses.literal(numbers[gate]);
    clauses.add(inputs.map((input) => -input));
  }
  const shown = new Uint8Array(variables + 1).fill(1);
  shown.set(problem.shown);
  return { ...problem, variables, clauses: clauses.build(), shown };
}

/** A problem with the same count in whose clauses no hidden variable occurs. `circuit` is that of `showAll(problem)`. */
export function forget(problem: Problem, circuit: Circuit): Problem {
  const first = circuit.variables + 1;
  const gates = new Conjunctions(first);
  /** By node: the literal or constant that it comes to. */
  const values = new Int32Array(circuit.count);
  const valueOf = (argument: number): number =>
    argument >= first ? values[argument - first] : problem.shown[Math.abs(argument)] ? argument : TRUE;
  for (let node = 0; node < circuit.count; node++) {
    // A sum is the negated conjunction of its negated arguments.
    const sign = circuit.kinds[node] === SUM ? -1 : 1;
    const args = circuit.args.subarray(circuit.starts[node], circuit.starts[node + 1]);
    values[node] = sign * gates.of(args.map((argument) => sign * valueOf(argument)));
  }
  return encode(problem, gates.inputs, circuit.root === 0 ? -TRUE : valueOf(circuit.root));
}
