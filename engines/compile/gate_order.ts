import type { Clauses } from "../../trusted/kernel/formula/problem.ts";

/** The clauses in the order of their highest variables, which for a circuit is that of its gates. */
export interface GateOrder {
  /** By variable: when a pass in that order first meets it. */
  readonly places: Int32Array;
  /** The cutwidth: the most variables that the pass has met and will meet again. */
  readonly width: number;
}

/** The order is narrow on a circuit that reads its inputs one by one, such as a counter or a row of adders. */
export function gateOrderOf({ count, starts, literals }: Clauses, variables: number): GateOrder {
  const places = new Int32Array(variables + 1);
  const ends = new Int32Array(variables + 1);
  for (let clause = 0; clause < count; clause++) {
    let highest = 0;
    for (let i = starts[clause]; i < starts[clause + 1]; i++) highest = Math.max(highest, Math.abs(literals[i]));
    for (let i = starts[clause]; i < starts[clause + 1]; i++) {
      const variable = Math.abs(literals[i]);
      places[variable] = Math.min(places[variable] || highest, highest);
      ends[variable] = Math.max(ends[variable], highest);
    }
  }
  const changes = new Int32Array(variables + 1);
  places.forEach((place, variable) => {
    changes[place]++;
    changes[ends[variable]]--;
  });
  let [front, width] = [0, 0];
  for (const change of changes) width = Math.max(width, front += change);
  return { places, width };
}
