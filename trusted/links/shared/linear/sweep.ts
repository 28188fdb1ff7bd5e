import type { Algebra } from "./algebra.ts";
import { SlackPropagator } from "./slack_propagator.ts";
import { automatonOf } from "./automaton.ts";
import { type Constraint, isTrivial, normalized, type Term } from "../constraint.ts";
import { type Effort, type Move, sweepLevels } from "./layers.ts";
import { intersectionOf, type Tables } from "./product.ts";

/** What a constraint says of its open variables. */
export function remainderOf({ terms, least, most }: Constraint, values: Int8Array): Constraint {
  let sum = 0n;
  for (const { coefficient, literal } of terms) if (values[Math.abs(literal)] * literal > 0) sum += coefficient;
  const open = terms.filter(({ literal }) => values[Math.abs(literal)] === 0);
  return normalized(open, { least: least - sum, most: most - sum });
}

export interface SweepPlan {
  /** Each variable of a constraint once. All are shown. */
  readonly order: readonly number[];
  /** By the index of a constraint: another one, into whose automaton it is multiplied. Any choice is sound. */
  readonly hosts: ReadonlyMap<number, number>;
}

/** Sums up the models of linear constraints in one pass. Undefined if there is none. */
export function* sweep<Value>(
  { variables, constraints }: { readonly variables: number; readonly constraints: readonly Constraint[] },
  { order, hosts }: SweepPlan,
  algebra: Algebra<Value>,
): Generator<Effort, Value | undefined, void> {
  const propagator = new SlackPropagator(variables, constraints);
  if (!propagator.start()) return undefined;
  const places = new Int32Array(variables + 1);
  order.forEach((variable, place) => places[variable] = place);
  const automata = new Map<number, Tables>();
  let bytes = 0;
  for (const [index, constraint] of constraints.entries()) {
    const rest = remainderOf(constraint, propagator.values);
    if (isTrivial(rest)) continue;
    const placeOf = ({ literal }: Term): number => places[Math.abs(literal)];
    const terms = rest.terms.toSorted((a, b) => placeOf(a) - placeOf(b));
    const tables = automatonOf({ ...rest, terms })!;
    if (!tables[0]?.length) return undefined;
    const [own, host] = [new Map(terms.map((term, i) => [placeOf(term), tables[i]])), hosts.get(index) ?? index];
    automata.set(host, automata.has(host) ? intersectionOf(automata.get(host)!, own) : own);
    const size = tables.reduce((sum, table) => sum + table.length, 0);
    yield { steps: size, bytes: bytes += 4 * size };
  }
  const moves = new Map<number, Move[]>();
  for (const automaton of automata.values()) {
    const [field, tables] = [{ word: 0, shift: 0, mask: 0 }, [...automaton]];
    if (tables[0][1].length === 0) return undefined;
    tables.forEach(([place, next], i) => {
      const last = i === tables.length - 1;
      const move = { field, next, width: last ? 1 : tables[i + 1][1].length / 2, first: i === 0, last };
      if (moves.get(order[place])?.push(move) === undefined) moves.set(order[place], [move]);
    });
  }
  const levels = order.filter((variable) => moves.has(variable)).map((variable) => ({
    moves: moves.get(variable)!,
    weigh: (weight: Value, value: number) => algebra.withLiteral(weight, value === 1 ? variable : -variable),
  }));
  const sum = yield* sweepLevels(levels, algebra.one, algebra.plus);
  const free = Array.from({ length: variables }, (_, index) => index + 1)
    .filter((variable) => propagator.values[variable] === 0 && !moves.has(variable));
  return sum === undefined ? undefined : algebra.withAll(sum, [...propagator.trail.view()], free);
}
