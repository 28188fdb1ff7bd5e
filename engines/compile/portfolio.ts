import { IntList } from "../../trusted/base/int_list.ts";
import { type Clauses, ClausesBuilder, type Problem } from "../../trusted/kernel/formula/problem.ts";
import { Decomposer } from "../decompose/decomposer.ts";
import { depthsOf } from "../decompose/depths.ts";
import { primalGraph } from "../decompose/graph.ts";
import type { Elimination } from "../decompose/elimination.ts";
import { postOrderOf } from "../decompose/post_order.ts";
import { toDimacs } from "../sat/literal.ts";
import { gateOrderOf } from "./gate_order.ts";
import { fixedRandom } from "./random.ts";
import type { Advice, Strategy } from "./strategy.ts";
import type { TopDown } from "./top_down.ts";
import { STRICT, TUNING } from "./tuning.ts";

const { choices, firstTicks, firstTicksPerVertex, freeBalanceWeight, looseRatio, projectedShortWeight, strictRatio } =
  TUNING;
const { hopelessRatio, leastCostGain, leastEagerness, narrowWidth, secondGain, secondTicks } = TUNING;
const { autarkyChallenger, challengerFlips, freeChallengers, looseWeights, plainWeights } = TUNING;

/** Proposes strategies for the components that a search starts with. */
export class Portfolio {
  /** The width of the best decomposition so far. */
  width = 0;
  /** Made on first use, since a search that was handed its strategy may never ask for another. */
  private decomposer?: Decomposer;
  private readonly random = fixedRandom();
  private readonly vertices: number;
  private readonly clauses: Clauses;
  private shown = 0;
  private hidden = 0;
  /** The share of its ticks that the next work on the decomposition takes. */
  private eagerness = 1;

  constructor(problem: Problem, { stack, analyzer, cdcl }: Pick<TopDown, "stack" | "analyzer" | "cdcl">) {
    const builder = new ClausesBuilder();
    const clauses = new IntList();
    const values = cdcl.propagator.values;
    for (const component of stack.view()) {
      if (component.shown === 0) continue;
      analyzer.listClauses(component, clauses);
      if (clauses.size === 1) continue;
      this.shown += component.shown;
      this.hidden += component.variablesEnd - component.variablesBegin - component.shown;
      for (const clause of clauses.view()) {
        for (const literal of analyzer.incidence.literalsOf(clause)) {
          if (values[literal] === 0) builder.literal(toDimacs(literal));
        }
        builder.end();
      }
    }
    this.vertices = this.shown === 0 ? 0 : problem.variables;
    this.clauses = builder.build();
  }

  /** A guess from one quick decomposition: the narrower it is for the formula's size, the closer to follow it. */
  first(): Strategy {
    const decomposition = this.decompose();
    const gates = gateOrderOf(this.clauses, this.vertices);
    const plain = { order: "depths", places: depthsOf(decomposition), forward: false, ...plainWeights } as const;
    // The gate order never halves the formula, so the longer that is, the narrower it must be to be worth following.
    const length = (this.shown + this.hidden) / (1 + gates.width);
    if (gates.width + Math.log2(1 + length) / 2 < this.width) {
      return { ...plain, order: "gates", places: gates.places, orderWeight: STRICT, forward: true };
    }
    const variablesPerWidth = (this.shown + this.hidden) / (1 + this.width);
    if (variablesPerWidth > strictRatio) return { ...plain, ...looseWeights, orderWeight: STRICT };
    if (variablesPerWidth > looseRatio) return { ...plain, ...looseWeights };
    // Under projection, short clauses lead to propagation and early conflicts. Without it, the count of a variable's
    // clauses says more about how soon the formula falls apart.
    const shortWeight = this.hidden > 0 ? projectedShortWeight : plain.shortWeight;
    return { ...plain, orderWeight: 0, shortWeight, balanceWeight: freeBalanceWeight };
  }

  /**
   * The first decomposition is a hasty one, and a little more work on it mostly gains more than any race. Returns a
   * strategy along the new one if that is worth giving up a search that has explored this share.
   */
  second(explored: number): Strategy | undefined {
    const { isWhole, width } = this.decompose();
    if (isWhole && this.shown + this.hidden < hopelessRatio * width) return undefined;
    const guess = this.improve(secondTicks) * (1 - explored) >= secondGain ? this.first() : undefined;
    return guess?.orderWeight === 0 ? undefined : guess;
  }

  /** The strategy that was advised, with its order of the variables computed for this problem. */
  adapted(advice: Advice): Strategy {
    const strategy = advice.strategy;
    const { order, orderWeight } = strategy;
    if (order === "gates") return { ...strategy, places: gateOrderOf(this.clauses, this.vertices).places };
    if (order === "numbers" || orderWeight === 0) return { ...strategy, order: "numbers", places: this.numbers() };
    return { ...strategy, places: (order === "postOrder" ? postOrderOf : depthsOf)(this.decompose()) };
  }

  /** Works on the decomposition for up to this many ticks, fewer if the last try failed. Returns the fall in its cost. */
  improve(ticks: number): number {
    const before = this.decompose();
    // No search finishes along bags that hold as many variables as there are to branch on.
    if (before.isWhole && (before.width <= narrowWidth || before.width >= 2 * this.shown)) return 0;
    const { cost, isWhole } = this.decompose(this.eagerness * ticks);
    const gain = before.cost - cost;
    this.eagerness = gain >= leastCostGain || !isWhole ? 1 : Math.max(this.eagerness / 2, leastEagerness);
    return gain;
  }

  /** Strategies to try against the one in use. */
  challengers(incumbent: Strategy): Strategy[] {
    const decomposition = this.decompose();
    const depths = { order: "depths", places: depthsOf(decomposition) } as const;
    const changes: Partial<Strategy>[] = [
      { ...depths, orderWeight: STRICT },
      { ...depths, ...looseWeights },
      { order: "postOrder", places: postOrderOf(decomposition), orderWeight: STRICT },
      // Encoders tend to number variables in the order in which their circuit reads them.
      { order: "numbers", places: this.numbers(), orderWeight: STRICT, forward: true },
      ...freeChallengers,
    ];
    if (this.hidden > 0) changes.push({ flips: incumbent.flips === 0 ? challengerFlips : 0 }, autarkyChallenger);
    return changes.map((change) => ({ ...incumbent, forward: false, ...change }));
  }

  /** A copy of the strategy with one of its numbers changed. */
  mutate(strategy: Strategy): Strategy {
    const keys = (Object.keys(choices) as (keyof typeof choices)[])
      .filter((key) => key === "flips" ? this.hidden > 0 : key !== "obstacleWeight" || strategy.flips > 0);
    const key = this.pick(keys);
    return { ...strategy, [key]: this.pick([...choices[key]].filter((value) => value !== strategy[key])) };
  }

  private numbers(): Int32Array {
    return new Int32Array(this.vertices + 1).map((_, variable) => variable);
  }

  private decompose(ticks: number = 0): Elimination {
    const { clauses, vertices, random } = this;
    this.decomposer ??= new Decomposer(primalGraph(clauses, vertices), random, {
      tickLimit: firstTicks + firstTicksPerVertex * vertices,
    });
    const decomposition = this.decomposer.improve(ticks);
    this.width = decomposition.width;
    return decomposition;
  }

  private pick<Item>(items: readonly Item[]): Item {
    return items[Math.floor(this.random() * items.length)];
  }
}
