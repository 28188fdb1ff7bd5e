/** The tuned constants of planning tables. A tick is one literal or adjacency entry visited. */
export const TUNING = {
  tickNanoseconds: 4, // What a tick takes, on the machine on which the prices below were measured.
  planningShare: 0.15, // Share of the best plan's time that is spent on finding a better one,
  earlySeconds: 1, // and these seconds more, since plans improve fastest at first,
  earlyShare: 0.8, // but at most this share in all.
  threadGain: 0.6, // What each further thread adds to the speed of the first.
  longestPlan: 1e14, // Nanoseconds, about a day. An order that would take longer is given up.
  cutLengths: [12, 6, 3], // Literals. The second form of the formula has the clauses above one of these cut.
  cutGain: 2, // Variables of width that cutting more must seem to save.
  mostAdded: 8, // New variables for each old one, above which a formula is cut only if it must be.
  cuttingTicks: 600, // For each literal of the cut formula, to make it.
  laggingShare: 0.2, // Ticks for the form that does worse, for each tick of the better.
  widestBag: 150, // Variables. An order with a wider bag is not estimated.
  startTicks: 100, // For each variable and literal, which a proposal may always take.
  leastProposalTicks: 1e7, // It may also take these, or a third of all so far.
  ticksPerVariable: 150, // That a proposal is charged for setting up.
  annealingTicks: 4000, // For each variable, at first: deep valleys against many of them.
  annealingShare: 0.004, // Of all ticks so far, which a run of annealing takes at least.
  easyWidth: 20, // Up to this width the first order is estimated without annealing.
  leastGain: 0.97, // Share of the best order's time that a better one has at most.
  confirmingBatches: 3, // Of samples, for each bag of an order that looks best.
  slicingExponent: 0.3, // Slices are guessed to cost this power of the factor by which tables pass the memory.
  unsampledShare: 1, // Share of the best time that all bags could take whose rows are only guessed, at 1 ns a row.
  leastSampledBag: 12, // Variables. A smaller bag is cheap whatever its rows, so they are guessed.
  guessedBits: 0.7, // Bits that a variable adds to rows and numbers where they are guessed.
  openBits: 0.25, // Bits of rows that a sample expects from each variable that it has left open.
  effectiveShare: 0.7, // Share of the samples that carry the weight, below which they are drawn again.
  manyAdded: 20, // New variables of a bag, from which the rows on the way to them are sampled too.
  trailing: 4, // Variables whose going one sampling of a bag also tells: fewer samplings against a better order.
  mostKnown: 200_000, // Bags whose samples are remembered.
  denseShare: 1 / 16, // What an assignment of a dense bag costs at least, against a row of a sparse one.
  ticksPerBagEntry: 40, // For sorting and pricing a bag.
  mostVariablesPerStep: 8, // Fewer passes over memory against tasks for threads and room in a limb.
  memoryMargin: 2, // Factor by which a sparse table may outgrow its estimate.
  sliceSkew: 1.5, // Factor by which the largest slice of a sparse table is taken to pass the mean.
  mostFixed: 16, // Variables. More slices than that repeat the small steps too often.
};

/** The choice between the search and tables. Times are in seconds, worked out from efforts and ticks. */
export const CHOICE = {
  effortSeconds: 17e-9, // What a unit of the search's effort takes.
  leastSearch: 0.1, // Of search before any planning.
  setupSeconds: 2e-5, // Of search for each literal before any planning, since its first steps cannot be cut short.
  progressExponent: 0.45, // The share of the search's time that is over is about this power of the share it has explored.
  mostRemaining: 16, // Times the search so far that it is taken to have left, however little it has explored.
  advantage: 1.5, // How many times quicker than the rest of the search tables must seem.
  switching: 0.45, // What starting again with tables takes at least.
  leastWorthwhile: 0.3, // If tables would have to be quicker than this, they are not planned.
  usualShare: 0.04, // Of the search's time for planning, while tables seem far off.
  promisingShare: 0.2, // Of the search's expected time for planning, while they seem near.
  headStart: 0.15, // Planning may be this far ahead of the search.
  mostEager: [1.2, 0.12], // Planning takes at most the first, plus the second times the search.
  nearFactor: 5, // Tables seem near if they take at most this many times the rest of the search.
  narrowWidth: 32, // Up to this width they seem near while there is no plan yet.
  promisingWidth: 64, // Up to this one, planning gets a first look.
  firstLook: 0.35, // Its length, beyond the usual share.
  glance: 0.1, // The first look ends after this,
  farFactor: 50, // if the best plan takes more than this many times the rest of the search.
  searchBeforeSplit: 1, // Of search, before the formula's components are looked at,
  splitting: 8, // and the least that it must have left, since each job takes a while to start.
  mostComponents: 8, // That get a job each. The others share one.
  hardWidth: 16, // A narrower component is not what holds the search up.
  overrun: 4, // Times their estimate, after which tables give way to the search again.
} as const;

/** What the checker takes, in nanoseconds. */
export const PRICES = {
  leastRow: 20, // What a row of a sparse table costs at least.
  byte: 0.4, // Of memory that is touched for the first time.
  probe: 10, // Of those that a link's cost counts, on average.
  denseStep: 12_000,
  sparseStep: 50_000,
  assignment: 0.15, // Of a dense bag, whether or not the clauses allow it.
  denseRow: 0.6, // That the clauses allow.
  product: 1.1, // Of two doubles.
  limbFactor: 7, // For each factor of a row in limbs.
  limbPass: 1.8, // Of one limb times four.
  cell: 1.5, // Of a new table: clearing, measuring and moving it.
  limbCell: 4,
  conversion: 20, // Of a row, between dense and sparse.
  bucketing: 10, // Of a row of a table that a sparse step takes.
  pairing: 9,
  extension: 6, // Of a row by one variable.
  merging: 14,
  sparseRow: 6, // Of a new table.
};
