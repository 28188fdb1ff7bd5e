/** The tuned constants of preprocessing. A tick is about one clause visited, and budgets are those of effort 1. */
export const TUNING = {
  techniqueTicks: 6e6, // Ticks for one run of a technique, and the unit "runs" below: a smaller formula against time.
  usualLiterals: 4e4, // Literals. On a larger formula, probing, vivification and SAT calls can earn more in proportion.
  advancedLiterals: 2e5, // The same for what they get in advance: finds in a large formula against wasted time.
  visitingRuns: 2, // Runs for a technique that only visits clauses.
  visitsPerLiteral: 8, // More ticks for each literal, so that it gets through a large formula once.
  setupTicks: 8, // Ticks for each literal that a budget must have for a solver to be set up.
  probeShare: 1 / 2, // Share of vivification's budget that probing gets besides: failed literals against time.
  queryConflicts: 300, // Conflicts for one SAT call: hard questions answered against questions asked.
  supportRuns: 40, // Runs. A defined variable left in the support makes every cell far harder, so effort pays here.
  earliestShare: 0.9, // Share of the support from the commonest seeds, below which that from the earliest is taken.
  supportConflicts: 3000, // Conflicts for one Padoa query there.
  supportGrowth: 8, // Times more conflicts each time that the open queries are asked again.
  showingRuns: 5, // Runs for showing defined variables: freer branching against time.
  decisionTicks: 6, // Ticks that a decision costs beside its propagation.
  conflictTicks: 150, // The same for a conflict.
  advanceShare: 1 / 8, // Share of a budget granted before any change to the formula: late finds against wasted time.
  rewardShare: 1 / 24, // Share of a budget added for a fixed literal, or half of an equality: the next find against time.
  mostRewards: 100, // Finds that are rewarded so.
  worthwhileShare: 0.15, // Share of the clauses that a technique must change to earn its whole budget.
  worthwhileVariables: 8, // The same in variables hidden or shown, for Padoa queries.

  gateTicks: 1e7, // Ticks for recovering gates: gates found against time.
  gateOccurrences: 100, // Clauses of a variable, above which it is not searched for an if-then-else or irregular gate.
  localOccurrences: 2000, // Clauses of a variable, above which its definition is left to a SAT call.
  definitionConflicts: 40, // Conflicts to find a definition: irregular gates against time.
  proofConflicts: 400, // Conflicts to prove it, since the proof for two copies may take other branches.
  subsumeOccurrences: 400, // Clauses of a clause's rarest variable, above which it is not tried: the cost is quadratic.
  longClause: 32, // Literals. A longer clause counts its false ones, since a scan for each would be quadratic.
  longestTested: 500, // Literals. A longer clause is seldom implied, and costs a decision for each.
  longestShortened: 100, // Literals of a clause that SAT probing tries to shorten, at a SAT call for each.
  equalityConflicts: 60, // Conflicts for a question about equal literals. Most equalities are easy, and some guesses hard.
  easyConflicts: 8, // Conflicts for a model, below which the next starts at random, which refutes more guesses.

  safeBounds: { growth: 4, resolventSize: 12 }, // Clauses and literals for safe elimination: variables against size.
  shortResolvent: 12, // Literals that a resolvent may have otherwise: fewer variables against weaker propagation.
  growthPerLiteral: 4, // Clauses of allowed growth for each literal more than that.
  longestResolvent: 30, // Literals, whatever the growth.
  mostPairs: 10_000, // Pairs of opposite occurrences, above which a variable is not tried.
  gatelessDegree: 3, // Clauses of a hidden variable, up to which no gate is sought: time against resolvents.
  subsumedAllowance: 3, // Times the allowed resolvents at which it gives up, which saves looking for their subsets.
  literalGrowth: 2, // Factor. Keeps binary clauses from turning into as many long ones, which propagate far worse.

  totalRuns: 24, // Runs for all rounds of elimination: fewer hidden variables against time.
  growthPerGain: 4, // Share by which the literals may grow, over the share of hidden variables that a round removes.
  leastGain: 0.05, // Share of the hidden variables. A round that removes less and leaves many is the last.
  manyHidden: 30, // Variables that count as many for that.
  bloatFactor: 1.5, // Factor on the literals at which the rounds have done harm, if they leave much hidden.
  bloatDivisor: 3, // One hidden variable left in so many counts as much for that.
  denseLiterals: 60, // Literals for each variable, above which a formula that keeps its hidden ones is given up on.
  keptShare: 0.75, // Share of them that counts as keeping.
  growths: [4, 16, 32, 64, 128, 256, 512, 1024], // Clauses that an elimination may add, by round.
  circuitGrowths: [4, 16], // The same for a circuit. What is left of one can be shown, so it need not be forced out.
  mostUndefined: 0.15, // Share of the hidden variables that the gates of a circuit may leave undefined.
  leastOutputs: 0.2, // Gate outputs for each other variable, below which eliminating them is not tried.
  pilotVariables: 500, // Variables. With fewer, a pilot run of hashing spares too little.
  pilotSupport: 1000, // Shown variables. With more, setting up its XORs costs too much.
  satProbeRuns: 3, // Runs for SAT probing before hashing: time now against time in every cell.

  definedGrowths: [0, 6, 16], // Clauses that eliminating a defined shown variable may add, by round.
  definedRuns: 4, // Runs for each such round: fewer variables against time.
  fewHidden: 1 / 4, // Hidden variables for each shown one, above which they are the obstacle and nothing is restructured.
  leastDefinedGain: 0.1, // Share of the shown variables. A round with growth that removes less is the last.
  literalsPerAdded: 100, // Literals of the formula for each variable that may be added: room against larger tables.
  mostAdded: 4000, // Variables, however large the formula.
  cuttingTicks: 500, // For each literal, to find the decomposition along which long clauses are cut.
  leastSaving: 10, // Clauses that a new variable must save: narrower cuts against more variables to decide.

  addedClauses: 0.9, // Share of its clauses that a formula may have with the added variables, for them to stay.
  addedWidth: 0.9, // The same for its width.
  trivialWidth: 4, // Width up to which a formula is left as it is, however long.
  narrowWidth: 30, // Width up to which a formula is searched along its decomposition, so that elimination must keep that.
  widening: 1.25, // Factor on such a width that elimination may cause: fewer variables against wider cuts.
  widthTicks: 5e6, // Ticks for each of the decompositions that are compared.
  pilotEffort: 2e6, // The compiler's effort for a pilot run. A formula that it finishes gets no more work.
  pilotPerLiteral: 100, // More effort for each literal, since a larger formula costs more to restructure.
  mostPilotEffort: 3e7, // Upper limit of that effort, which takes about a second.
  easyTicks: 3e5, // Predicted ticks of compiling, within which a formula gets no more work.
  branchTicks: 2, // Ticks a branch without hidden variables. So low since most values of a separator never occur.
  widest: 60, // Width beyond which all formulas look alike: hard, unless propagation does what no graph shows.
  minFillTicks: 1e6, // Adjacency entries visited: a tighter width against the time of each prediction.
  decomposableLiterals: 2e5, // Literals. A larger formula cannot be decomposed within those ticks.

  // Another round, for a search that lasts.
  again: {
    searchPerEffort: 6e7, // Effort of the search that buys an effort of 1: finds against time that the search loses.
    leastEffort: 2, // With less effort it would only repeat the first round.
    mostEffort: 256, // Bounds the proof, which the stage keeps in memory.
    fewerLiterals: 0.7, // Share of the literals that may be left, for a new start to be worth the search so far.
    fewerVariables: 0.85, // The same for the variables.
    moreLiterals: 2, // Factor by which the literals may then grow.
  },
};
