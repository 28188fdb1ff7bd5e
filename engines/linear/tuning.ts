/** The tuned constants of counting linear constraints. A step of the search is one occurrence visited. */
export const TUNING = {
  wideShare: 0.1, // Share of all terms that the encoder gives helpers, from which they stay whole: slack against learning.
  bulkyShare: 0.25, // Share of all terms in constraints that are more than a clause, from which a sweep is looked for.
  narrowCost: 28, // Logarithm of a bound on its states, up to which they then stay whole: about ten seconds.
  layoutBytes: 64 << 20, // Bytes of the diagrams by which orders are compared: wide sweeps against the wait.
  mostSums: 3e7, // Partial sums of one constraint, up to which a sweep is tried though no orders could be compared.
  cheapCost: 23, // Logarithm of a bound on a sweep's states, up to which no search is tried.
  stepsPerState: 12, // Steps of the search that take as long as one of the sweep.
  decisionSteps: 150, // Steps that a decision costs beside its occurrences.
  fruitfulShare: 0.05, // Branches with a model for each decision, below which the search meets only conflicts.
  // Such a search is stuck if it has taken these steps, and less than this share of it is done.
  stuckOnClauses: { steps: 3e7, share: 0.2 }, // Most constraints are clauses, where learning pays: about a second.
  stuckOnSums: { steps: 5e8, share: 0.005 }, // Clauses seldom do better, so only a hopeless search gives up.
  sweepShare: 0.2, // Share of the memory for the sweep. The checker needs more, since its states also hold counts.
  cacheShare: 0.125, // The same for the cache, whose tables double as they grow.
};
