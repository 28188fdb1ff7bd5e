/** How the search chooses its branches. It decides the size of the circuit and never its meaning. */
export interface Strategy {
  /** By variable: its place in an order drawn from a tree decomposition, lowest first. */
  readonly places: Int32Array;
  /** How many clauses a variable must have over another to overtake it by one place. */
  readonly pull: number;
  /** How many times more a clause counts for each literal fewer. */
  readonly brevity: number;
  /** How many times more a clause counts once it has lost a literal, which keeps the search near where it was. */
  readonly locality: number;
  /** How much it counts that a variable occurs with both signs. */
  readonly balance: number;
  /** How much recent conflicts count. */
  readonly activity: number;
  /** How many flips of local search to spend on an autarky before each decision, or 0 to look for none. */
  readonly flips: number;
  /** How many clauses it counts for to occur in one that the search for an autarky left unsatisfied. */
  readonly focus: number;
}

/** What a whole clause of three literals adds to the demand for each. */
export const CLAUSE_WEIGHT = 64;
/** Longer clauses count as this one does. */
export const LONGEST_WEIGHED = 15;

/** By twice a clause's unassigned literals, plus one if it has lost some: what it adds to the demand for each. */
export function clauseWeights({ brevity, locality }: Strategy): Int32Array {
  return Int32Array.from(
    { length: 2 * LONGEST_WEIGHED + 2 },
    (_, index) => Math.ceil(CLAUSE_WEIGHT * brevity ** (3 - (index >> 1)) * (index & 1 ? locality : 1)),
  );
}
