/** A decomposition from its centre or in post-order, the clauses in gate order, or the variables by their numbers. */
export type Order = "depths" | "postOrder" | "gates" | "numbers";

/** How the search chooses its branches. It decides the size of the circuit and never its meaning. */
export interface Strategy {
  readonly order: Order;
  /** By variable: its place in that order, lowest first. */
  readonly places: Int32Array;
  /** Whether `places` follow a circuit from its inputs. Models are then sought the same way, which spares conflicts. */
  readonly forward: boolean;
  /** How many clauses a variable must have over another to overtake it by one place. */
  readonly orderWeight: number;
  /** How many times more a clause counts for each literal fewer. Jeroslow and Wang take 2. */
  readonly shortWeight: number;
  /** How many times more a clause counts once it has lost a literal, which keeps the search near where it was. */
  readonly reducedWeight: number;
  /** How much it counts that a variable occurs with both signs. */
  readonly balanceWeight: number;
  /** How much recent conflicts count. */
  readonly activityWeight: number;
  /** How many flips of local search to spend on an autarky before each decision, or 0 to look for none. */
  readonly flips: number;
  /** How many clauses it counts for to occur in one that the search for an autarky left unsatisfied. */
  readonly obstacleWeight: number;
}

/** The strategy that a look at a whole formula has found for its cubes, as it stands in a file of advice. */
export interface Advice {
  readonly strategy: Omit<Strategy, "places">;
  /** Whether it has come through a race. */
  readonly raced: boolean;
}

export function adviceFor({ places: _, ...strategy }: Strategy, raced: boolean): Advice {
  return { strategy, raced };
}
