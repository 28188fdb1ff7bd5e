import { PRODUCT, SUM } from "../kernel/formula/circuit.ts";
import { IntegerWeights } from "../links/shared/integer_weights.ts";
import type { Layout } from "../links/shared/layout.ts";
import type { Problem } from "../kernel/formula/problem.ts";
import { shownVariables } from "../links/shared/shown_variables.ts";
import { Rational } from "../kernel/formula/rational.ts";
import { countModels } from "../links/scpog/weighted_count.ts";
import { assuming } from "./reweigh.ts";

/** What the paths through a node or a literal weigh, out of the `whole` that all paths of its conjunct weigh. */
class Flows {
  readonly through: bigint[];
  readonly whole: bigint[];

  /** Both are at `variables + argument`. */
  constructor(private readonly variables: number, count: number) {
    this.through = new Array<bigint>(2 * variables + 1 + count).fill(0n);
    this.whole = this.through.slice();
  }

  add(argument: number, flow: bigint, whole: bigint): void {
    this.through[this.variables + argument] += flow;
    this.whole[this.variables + argument] = whole;
  }
}

/**
 * Gives each shown variable the share of the count that has it true. Undefined if the count is 0.
 * docs/formats/scpog.md has the argument.
 */
export function marginalsOf(problem: Problem, layout: Layout): ((variable: number) => Rational) | undefined {
  const sides: bigint[] = [];
  const weights = new IntegerWeights(problem, shownVariables(problem));
  let cancels = weights.totals.includes(0n);
  const total = countModels(problem, layout, (first, second) => {
    sides.push(second, first);
    cancels ||= first !== 0n && first === -second;
  });
  if (total.numerator === 0n) return undefined;
  // Weights of opposite signs have hidden what lies below a node.
  if (cancels) return (variable) => countModels(assuming(problem, [variable]), layout).dividedBy(total);

  const { variables } = problem;
  const { through, whole } = flowDown(layout, sides);
  return (variable) => {
    const [high, low, position] = [variables + variable, variables - variable, weights.positions[variable]];
    const [own, both] = position < 0 ? [1n, 2n] : [weights.positive[position], weights.totals[position]];
    const all = whole[high] || whole[low] || 1n;
    return Rational.of(through[high] * both + (all - through[high] - through[low]) * own, all * both);
  };
}

/** `sides` has the values of the second and the first side of each sum that the root reaches, and is used up. */
function flowDown({ circuit, reachable }: Layout, sides: bigint[]): Flows {
  const { variables, count, kinds, starts, args, root } = circuit;
  const flows = new Flows(variables, count);
  /** By node: 1 if no sum lies between it and the root. */
  const isConjunct = new Uint8Array(count);
  const conjoin = (argument: number): void => {
    if (argument > variables) isConjunct[argument - variables - 1] = 1;
    else flows.add(argument, 1n, 1n);
  };
  conjoin(root);
  for (let node = count - 1; node >= 0; node--) {
    if (!reachable[node]) continue;
    const [at, start, end] = [2 * variables + 1 + node, starts[node], starts[node + 1]];
    let [flow, whole] = [flows.through[at], flows.whole[at]];
    flows.through[at] = 0n;
    if (kinds[node] === SUM) {
      const first = sides.pop()!;
      const value = first + sides.pop()!;
      if (isConjunct[node]) flow = whole = value;
      if (flow === 0n) continue;
      const share = flow === value ? first : flow * first / value;
      flows.add(args[start], share, whole);
      flows.add(args[start + 1], flow - share, whole);
    } else if (kinds[node] === PRODUCT) {
      for (let i = start; i < end; i++) {
        if (isConjunct[node]) conjoin(args[i]);
        else if (flow !== 0n) flows.add(args[i], flow, whole);
      }
    }
  }
  return flows;
}
