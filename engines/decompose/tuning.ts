/** The tuned constants of tree decomposition. A tick is one adjacency entry visited. */
export const TUNING = {
  longestClique: 24, // Literals. A longer clause becomes a star: it adds one bit of state to a cut, however long.
  mostNoise: 1, // Share by which a vertex's fill may count more, at random: variety against greed.
  ticksPerVertex: 100, // Ticks that an attempt is charged for setting up each vertex.
  widestFront: 300, // Vertices, at which King's order is given up: bounds the memory of its bags.
  widthShare: 1 / 4, // Cost that a unit of width is worth besides: the worst bag against the sum of all.
  greedyShare: 0.3, // Share of the ticks for new starts. Annealing gets the rest: other valleys against a deeper one.
  mostHalvings: 5, // Halvings of the graph's size down to which an attempt dissects: separators against min-fill.
  cutsPerPiece: 3, // Runs of FlowCutter: a better separator against time.
  smallestPiece: 24, // Vertices. Smaller pieces are left to min-fill.
  leastShare: 0.4, // Share of a piece that a separator should cut off, at most and at random: balance against size.
  temperature: 0.8, // Vertices of a bag, where annealing starts: escapes against undoing the start.
  settledBag: 2, // Neighbours. A subtree of such bags is not annealed: the tree's size against its freedom.
  widening: 1.3, // Factor on the width that annealing may pass through: freedom against memory.
  mostTreeWords: 2 ** 24, // Words of a tree's boundaries, above which it is not annealed.
  bagsPerAssignment: 1.5, // Bags for each assignment to two separators that get a piece halved: depth against key size.
};
