/** The tuned constants of planning tables. A tick is one literal or adjacency entry visited. */
export const TUNING = {
  tickNanoseconds: 3.5, // What a tick takes, on the machine on which the prices below were measured.
  planningShare: 0.25, // Share of the best plan's time that is spent on finding a better one.
  widestBag: 200, // Variables. An order with a wider bag is not estimated.
  leastSampledBag: 12, // Variables. A smaller bag is cheap whatever its rows, so they are guessed.
  guessedBits: 0.7, // Bits that a variable adds to rows and numbers where they are guessed.
  openBits: 0.25, // Bits of rows that a sample expects from each variable that it has left open.
  effectiveShare: 0.7, // Share of the samples that carry the weight, below which they are drawn again.
  trailing: 4, // Variables whose going one sampling of a bag also tells: fewer samplings against a better order.
  mostKnown: 200_000, // Bags whose samples are remembered.
  denseShare: 1 / 16, // What an assignment of a dense bag costs at least, against a row of a sparse one.
  ticksPerBagEntry: 40, // For sorting and pricing a bag.
  mostVariablesPerStep: 8, // Fewer passes over memory against tasks for threads and room in a limb.
  memoryMargin: 2, // Factor by which a sparse table may outgrow its estimate.
  mostFixed: 16, // Variables. More slices than that repeat the small steps too often.
};

/** What the checker takes, in nanoseconds. */
export const PRICES = {
  denseStep: 12_000,
  sparseStep: 50_000,
  assignment: 0.15, // Of a dense bag, whether or not the clauses allow it.
  denseRow: 0.6, // That the clauses allow.
  product: 1.1, // Of two doubles.
  limbFactor: 7, // For each factor of a row in limbs.
  limbProduct: 1.2,
  cell: 1.5, // Of a new table: clearing, measuring and moving it.
  limbCell: 4,
  conversion: 20, // Of a row, between dense and sparse.
  bucketing: 10, // Of a row of a table that a sparse step takes.
  pairing: 9,
  extension: 6, // Of a row by one variable.
  merging: 14,
  sparseRow: 6, // Of a new table.
};
