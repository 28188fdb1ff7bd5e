import { IntegerWeights } from "../../trusted/links/shared/integer_weights.ts";
import { productOf } from "../../trusted/kernel/formula/integers.ts";
import { ClausesBuilder } from "../../trusted/kernel/formula/problem.ts";
import type { Rational } from "../../trusted/kernel/formula/rational.ts";
import type { PseudoBoolean } from "../../trusted/languages/opb/parser.ts";
import { countBySweep } from "./sweep.ts";
import { type Clustering, eliminate, type Factors, type Plan } from "./clusters.ts";
import { interleave, type InterleaveOptions, type Runner, type Work } from "./interleave.ts";
import { layOut } from "./layout.ts";
import { type OrderName, orderOf } from "./orders.ts";
import type { Weights } from "./product.ts";
import { Scopes } from "./scopes.ts";
import { simplify } from "./simplify.ts";
import { TUNING } from "./tuning.ts";

const { sweepShare, headStart } = TUNING;

export interface DiagramOptions extends InterleaveOptions {
  /** The order of the levels. `auto` takes the one that promises the fewest states. */
  readonly order: OrderName | "auto";
  readonly clusterOrder: OrderName;
  /** `auto` runs `sweep` and `bucket-tree` by turns, until one of them ends. */
  readonly clustering: Clustering | "sweep" | "auto";
  readonly backbone: boolean;
  readonly deletion: boolean;
}

export interface DiagramCount {
  readonly count: Rational;
  readonly satisfiable: boolean;
  readonly counters: Readonly<Record<string, number>>;
  /** If a single sweep gave the count: its order, extended to the variables of all the given constraints. */
  readonly sweepOrder?: readonly number[];
}

function* clusterCount(factors: Factors, plan: () => Plan): Work<bigint> {
  // The sweep has a head start, in which it settles small problems before any plan is made.
  yield { steps: headStart, bytes: 0 };
  const { forest, roots } = yield* eliminate(factors, plan());
  return productOf(roots.map((root) => forest.value(root)));
}

/** The exact count, by algebraic decision diagrams. Throws `LimitError` if they outgrow the memory. */
export function countByDiagrams(formula: PseudoBoolean, options: DiagramOptions): DiagramCount {
  const { constraints, fixed, deleted } = simplify(formula, options);
  const scopes = new Scopes(constraints);
  const { order, levels, factors } = layOut(scopes, options.order, options.memoryBytes);

  const { clustering: choice } = options;
  const maySweep = choice === "auto" || choice === "sweep";
  const clustering = maySweep ? "bucket-tree" : choice;
  let ranks: Int32Array | undefined;
  const plan = (weights: readonly (Weights | undefined)[]): Plan => {
    if (ranks === undefined) {
      const visits = orderOf(options.clusterOrder, scopes);
      if (clustering.startsWith("bucket")) visits.reverse();
      ranks = new Int32Array(order.length);
      visits.forEach((vertex, rank) => ranks![levels[vertex]] = rank);
    }
    return { clustering, ranks, weights };
  };
  const counters = { fixed, deleted, nodes: factors.forest.size, steps: 0 };
  let wasSwept = false;
  function* swept(work: Work<bigint>): Work<bigint> {
    const sum = yield* work;
    wasSwept = true;
    return sum;
  }
  const run = <Result>(runners: Runner<Result>[]): Result => {
    const { result, steps } = interleave(runners, options);
    counters.steps += steps;
    return result;
  };
  const total = (over: Factors, weights: readonly (Weights | undefined)[]): bigint =>
    run([
      { share: sweepShare, work: swept(countBySweep(over, weights)), wanted: maySweep },
      { share: 1, work: clusterCount(over, () => plan(weights)), wanted: choice !== "sweep" },
    ].filter(({ wanted }) => wanted));

  // Hidden variables are projected by "or", which does not commute with sums, so they all go before any shown one.
  const variables = order.map((vertex) => scopes.variables[vertex]);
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
  const named = formula.constraints.flatMap(({ terms }) => terms.map(({ literal }) => Math.abs(literal)));
  // The checker does not know the backbone that SAT calls have found. With the fixed variables first, the states that
  // give them wrong values die as early as they can.
  const fixedFirst = constraints.slice(0, fixed).map(({ terms }) => Math.abs(terms[0].literal));
  const sweepOrder = wasSwept && named.every((variable) => formula.shown[variable])
    ? [...new Set([...fixedFirst, ...variables, ...named])]
    : undefined;
  const mayCancel = weights.some((pair) => typeof pair === "object" && pair.some((weight) => weight <= 0n));
  const satisfiable = sum !== 0n || (mayCancel && total(shown, weights.map((pair) => pair && "even")) !== 0n);
  const count = scaled.unscaled(sum * productOf(free) << BigInt(freeEven)).times(formula.factor);
  return { count, satisfiable, counters, sweepOrder };
}
