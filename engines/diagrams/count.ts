import { LimitError } from "../../formula/errors.ts";
import { IntegerWeights, productOf } from "../../formula/integer_weights.ts";
import { buildDiagram, type MakeNode } from "../../formula/opb/diagram.ts";
import type { PseudoBoolean } from "../../formula/opb/parser.ts";
import { ClausesBuilder } from "../../formula/problem.ts";
import type { Rational } from "../../formula/rational.ts";
import { type Clustering, eliminate, type Factors, type Plan } from "./clusters.ts";
import { Forest } from "./forest.ts";
import { Incidence, type OrderName, orderOf, sweepCost } from "./orders.ts";
import type { Weights } from "./product.ts";
import { race, type RaceOptions, type Runner, type Work } from "./race.ts";
import { simplify } from "./simplify.ts";
import { sweep } from "./sweep.ts";
import { buildWideDiagram } from "./wide_diagram.ts";

export interface DiagramOptions extends RaceOptions {
  /** The order of the levels. `auto` takes the one that promises the fewest states. */
  readonly order: OrderName | "auto";
  readonly clusterOrder: OrderName;
  /** `auto` runs `sweep` and `bucket-tree` by turns. */
  readonly clustering: Clustering | "sweep" | "auto";
  readonly backbone: boolean;
  readonly deletion: boolean;
}

export interface DiagramCount {
  readonly count: Rational;
  readonly satisfiable: boolean;
  readonly counters: Readonly<Record<string, number>>;
}

const AUTOMATIC_ORDERS: readonly OrderName[] = ["frontier", "declared", "mcs", "lexp"];
/** The sweep's share of a race. It wins on wide problems, where time matters; clusters win big where they win. */
const SWEEP_SHARE = 3;
const HEAD_START = 100_000;
/** What a node takes while its tables grow. */
const NODE_BYTES = 96;
const NARROW_NODES = 200_000;

function chooseOrder(incidence: Incidence, name: OrderName | "auto"): number[] {
  if (name !== "auto") return orderOf(name, incidence);
  const rated = AUTOMATIC_ORDERS.map((candidate) => orderOf(candidate, incidence))
    .map((order) => ({ order, cost: sweepCost(incidence, order) }));
  // The bound is rough, so it takes a clear lead to displace an earlier candidate.
  return rated.reduce((best, other) => other.cost < best.cost - 0.5 ? other : best).order;
}

/** One diagram for each constraint. `levels` is by vertex. */
function constraintDiagrams({ constraints, members }: Incidence, levels: Int32Array, memoryBytes: number): Factors {
  const forest = new Forest();
  const supports = members.map((vertices) => vertices.map((vertex) => levels[vertex]));
  // Within a diagram, a variable goes by its level plus one.
  const make: MakeNode = (literal, ifTrue, ifFalse) =>
    literal > 0 ? forest.branch(literal - 1, ifFalse, ifTrue) : forest.branch(-literal - 1, ifTrue, ifFalse);
  const roots = constraints.map((constraint, index) => {
    const terms = constraint.terms
      .map(({ coefficient, literal }, i) => ({ coefficient, literal: Math.sign(literal) * (supports[index][i] + 1) }))
      .sort((a, b) => Math.abs(a.literal) - Math.abs(b.literal));
    const room = (memoryBytes - forest.bytes) / NODE_BYTES;
    // A constraint that only counts literals, however it is disguised, has fewer nodes than this.
    const narrow = Math.min(terms.length ** 2, NARROW_NODES, room / 4);
    const ordered = { ...constraint, terms };
    const root = buildDiagram(ordered, make, narrow) ?? buildWideDiagram(ordered, make, room);
    if (root === undefined) throw new LimitError("the decision diagram of one constraint outgrew the memory limit");
    return root;
  });
  return { forest, roots, supports };
}

function* clusterCount(factors: Factors, plan: () => Plan): Work<bigint> {
  // The sweep has a head start, in which it settles small problems before any plan is made.
  yield { steps: HEAD_START, bytes: 0 };
  const { forest, roots } = yield* eliminate(factors, plan());
  return productOf(roots.map((root) => forest.value(root)));
}

/** The exact count, by algebraic decision diagrams. Throws `LimitError` if they outgrow the memory. */
export function countByDiagrams(formula: PseudoBoolean, options: DiagramOptions): DiagramCount {
  const { constraints, fixed, deleted } = simplify(formula, options);
  const incidence = new Incidence(constraints);
  const order = chooseOrder(incidence, options.order);
  const levels = new Int32Array(order.length);
  order.forEach((vertex, level) => levels[vertex] = level);
  const factors = constraintDiagrams(incidence, levels, options.memoryBytes);

  const clustering = options.clustering === "auto" || options.clustering === "sweep"
    ? "bucket-tree"
    : options.clustering;
  let ranks: Int32Array | undefined;
  const plan = (weights: readonly (Weights | undefined)[]): Plan => {
    if (ranks === undefined) {
      const visits = orderOf(options.clusterOrder, incidence);
      if (clustering.startsWith("bucket")) visits.reverse();
      ranks = new Int32Array(order.length);
      visits.forEach((vertex, rank) => ranks![levels[vertex]] = rank);
    }
    return { clustering, ranks, weights };
  };
  const counters = { fixed, deleted, nodes: factors.forest.size, steps: 0 };
  const run = <Result>(runners: Runner<Result>[]): Result => {
    const { result, steps } = race(runners, options);
    counters.steps += steps;
    return result;
  };
  const total = (over: Factors, weights: readonly (Weights | undefined)[]): bigint =>
    run([
      { share: SWEEP_SHARE, work: sweep(over, weights), wanted: ["auto", "sweep"].includes(options.clustering) },
      { share: 1, work: clusterCount(over, () => plan(weights)), wanted: options.clustering !== "sweep" },
    ].filter(({ wanted }) => wanted));

  // "Or" does not commute with sums, so all hidden variables go first.
  const variables = order.map((vertex) => incidence.variables[vertex]);
  const hidden = variables.map((variable) => formula.shown[variable] ? undefined : "hidden" as const);
  const shown = hidden.includes("hidden") ? run([{ share: 1, work: eliminate(factors, plan(hidden)) }]) : factors;

  const everyVariable = new Int32Array(formula.variables).map((_, index) => index + 1);
  const scaled = new IntegerWeights({ ...formula, clauses: new ClausesBuilder().build() }, everyVariable);
  const free = [...scaled.totals];
  let freeEven = scaled.evenCount;
  const weights = variables.map((variable): Weights | undefined => {
    if (!formula.shown[variable]) return undefined;
    const position = scaled.positions[variable];
    if (position < 0) freeEven--;
    else free[position] = 1n;
    return position < 0 ? "even" : [scaled.negative[position], scaled.positive[position]];
  });
  const sum = total(shown, weights);
  const mayCancel = weights.some((pair) => typeof pair === "object" && pair.some((weight) => weight <= 0n));
  const satisfiable = sum !== 0n || (mayCancel && total(shown, weights.map((pair) => pair && "even")) !== 0n);
  const count = scaled.unscaled(sum * productOf(free) << BigInt(freeEven)).times(formula.factor);
  return { count, satisfiable, counters };
}
