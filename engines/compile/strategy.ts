/** A decomposition from its centre or in a sweep, the clauses in a pass, or the variables by their numbers. */
export type Order = "depths" | "sweep" | "pass" | "numbers";

/** How the search chooses its branches. It decides the size of the circuit and never its meaning. */
export interface Strategy {
  readonly order: Order;
  /** By variable: its place in that order, lowest first. */
  readonly places: Int32Array;
  /** Whether `places` follow a circuit from its inputs. Models are then sought the same way, which spares conflicts. */
  readonly forward: boolean;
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

/** What a look at a whole formula has found out for the search of each of its cubes, however it is renumbered. */
export interface Advice {
  readonly strategy: Omit<Strategy, "places">;
  /** Whether it has come through a contest. */
  readonly contested: boolean;
}
