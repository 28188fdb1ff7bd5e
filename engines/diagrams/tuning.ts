/** The tuned constants of counting by decision diagrams. A step is one task of a `Product`. */
export const TUNING = {
  backboneTicks: 300_000, // The solver's ticks: fixed variables against the wait.
  backboneBits: 20_000, // Bits of coefficients, past which the solver's encoding would cost more than its whole budget.
  deletionSteps: 200_000, // Occurrences visited: deleted constraints against the wait.
  longestDeleted: 20, // Literals of a constraint that is tested for deletion, which may take exponential time.
  longestClique: 256, // Variables. For `mcs` and `lexp`, a longer constraint is a star: a truer graph against its size.
  ranksPerVariable: 8, // Resolution of the ranks in `densest`. Coarser ones tie, and progress then decides.
  minFillTicks: 2_000_000, // Adjacency entries visited: a narrower order against the wait.
  trialNodes: 200_000, // Nodes of all orders so far, past which no further order is tried.
  cheapCost: 16, // Logarithm of the states, up to which a count is over before another order could be laid out.
  clearLead: 0.88, // Share of the first order's bound that a later one must get below, since bounds overrate `frontier`.
  narrowNodes: 200_000, // Nodes of a constraint, past which it is built again by the method for wide diagrams.
  absorbSteps: 200, // Steps of one product for each variable of the host: fewer factors against the wait.
  totalAbsorbSteps: 300_000, // Steps of all those products.
  slidingSize: 3, // Variables from which a factor may bring one that its host lacks, as sliding windows do.
  sweepShare: 5, // Steps of the sweep for each step of the clusters, which win by far more when they win.
  headStart: 100_000, // Steps that the clusters are charged before they make a plan.
  stepsPerTurn: 1 << 14, // Steps of the clusters between pauses: overhead against a late look at the memory.
  collectGrowth: 4, // Times that the forest grows between garbage collections: copying against memory.
  spareNodes: 1 << 12, // Nodes that it may grow besides, with one for each root.
};
