/** Finds bounds on the declared integers that hold in every model, first by interval propagation. */
import { InputError } from "../../base/errors.ts";
import type { Budget } from "../shared/budget.ts";
import { quoted } from "../shared/cursor.ts";
import { conjuncts, type Fact, partsOf } from "./facts.ts";
import { inequalitiesOf, linearForm, type Multiples } from "./inequalities.ts";
import { jointBounds } from "./joint_bounds.ts";
import { closedIn, euclidean, isClosed, numberSteps, type Range, spanning, spreadRanges } from "./ranges.ts";
import type { Script, Term } from "./term.ts";

/** Bounds on some terms; a side that is absent is open. */
type Box = Map<Term, Partial<Range>>;

/** How deep in Boolean structure a bound is looked for, not counting conjunctions within conjunctions. */
const DEPTH = 8;
/** Rounds that may tighten bounds after the last one that closed an open side. */
const TIGHTENING_ROUNDS = 2;

function narrow(box: Box, term: Term, { low, high }: Partial<Range>): void {
  const old = box.get(term) ?? {};
  box.set(term, {
    low: low === undefined || (old.low !== undefined && old.low > low) ? old.low : low,
    high: high === undefined || (old.high !== undefined && old.high < high) ? old.high : high,
  });
}

/** The smallest box that holds both. */
function hull(first: Box, second: Box): Box {
  const outer = (a?: bigint, b?: bigint): Range | undefined =>
    a === undefined || b === undefined ? undefined : spanning(a, b);
  return new Map(
    first.entries().map(([term, a]) => {
      const b = second.get(term);
      return [term, { low: outer(a.low, b?.low)?.low, high: outer(a.high, b?.high)?.high }];
    }),
  );
}

/** One pass over the facts, from the bounds in `known`. */
class Round {
  private readonly implied = new Map<string, Box>();

  constructor(
    private readonly known: Box,
    private readonly ranges: ReadonlyMap<Term, Range>,
    private readonly budget: Budget,
  ) {}

  /** Narrows `box` by what a fact that is no conjunction implies. */
  apply(fact: Fact, box: Box, depth: number): void {
    const cases = partsOf(fact, false);
    if (cases !== undefined && cases.length > 0 && depth > 0) {
      const boxes = cases.map((one) => this.boxOf(one, depth - 1));
      this.budget.spend("steps", numberSteps() * boxes.length * (1 + 2 * boxes[0].size), fact[0].line);
      boxes.reduce(hull).forEach((range, term) => narrow(box, term, range));
    }
    for (const { multiples, bound } of inequalitiesOf(fact)) this.atMost(multiples, bound, box, depth);
  }

  private boxOf(fact: Fact, depth: number): Box {
    const key = `${fact[0].id} ${fact[1]}`;
    if (!this.implied.has(key)) {
      const box: Box = new Map();
      for (const part of conjuncts([fact], this.budget)) this.apply(part, box, depth);
      this.implied.set(key, box);
    }
    return this.implied.get(key)!;
  }

  /** Narrows `box`, given that the sum of the multiples is at most `bound`. */
  private atMost(multiples: Multiples, bound: bigint, box: Box, depth: number): void {
    const parts = [...linearForm(multiples, this.budget)].map(([term, multiple]) => {
      const range = this.known.get(term) ?? this.ranges.get(term) ?? { low: term.operator === "abs" ? 0n : undefined };
      const end = multiple > 0n ? range.low : (range as Partial<Range>).high;
      this.budget.spend("steps", numberSteps(end), term.line);
      return { term, multiple, least: end === undefined ? undefined : end * multiple };
    });
    const open = parts.filter(({ least }) => least === undefined);
    if (open.length > 1) return;
    const slack = parts.reduce((rest, { least }) => rest - (least ?? 0n), bound);
    for (const { term, multiple, least } of open.length > 0 ? open : parts) {
      this.budget.spend("steps", numberSteps(slack), term.line);
      const most = euclidean(slack + (least ?? 0n), multiple > 0n ? multiple : -multiple);
      if (term.operator === "declared") narrow(box, term, multiple > 0n ? { high: most } : { low: -most });
      else if (term.operator === "abs" && multiple > 0n && depth > 0) {
        for (const sign of [1n, -1n]) this.atMost([[term.operands[0], sign]], most, box, depth >> 1);
      }
    }
  }
}

function sidesIn(known: Box): number {
  return known.values().reduce((sum, { low, high }) => sum + +(low !== undefined) + +(high !== undefined), 0);
}

function isEmpty(known: Box): boolean {
  return closedIn(known).values().some(({ low, high }) => low > high);
}

function propagate(known: Box, facts: Fact[], { terms, budget }: Script): void {
  for (let idle = 0; idle < TIGHTENING_ROUNDS && facts.length > 0 && !isEmpty(known); facts.reverse()) {
    const before = sidesIn(known);
    budget.spend("steps", numberSteps() * 2 * known.size + facts.length);
    const round = new Round(known, spreadRanges(terms, closedIn(known), budget), budget);
    for (const fact of facts) round.apply(fact, known, DEPTH);
    idle = sidesIn(known) > before ? 0 : idle + 1;
  }
}

export interface Bounds {
  /** For each declared integer. The models are the assignments within these ranges that meet the assertions. */
  readonly ranges: Map<Term, Range>;
  /** The names of those that `intBits` has bounded. For the others there is no model outside the range. */
  readonly limited: readonly string[];
}

/** Refuses an integer for which it finds no range, unless the script has `intBits`. */
export function integerBounds(script: Script): Bounds {
  const { budget, constants, assertions, intBits } = script;
  const integers = [...constants].filter(([, term]) => term.sort === "Int");
  const known: Box = new Map(integers.map(([, term]) => [term, {}]));
  const facts = integers.length > 0 ? conjuncts(assertions.map((term) => [term, true]), budget) : [];
  propagate(known, facts, script);
  if (!isEmpty(known) && sidesIn(known) < 2 * known.size) {
    jointBounds(facts, known, script).forEach((range, term) => narrow(known, term, range));
    propagate(known, facts, script);
  }
  const open = isEmpty(known) ? [] : integers.filter(([, term]) => !isClosed(known.get(term)!));
  for (const [name, term] of open) {
    if (intBits === undefined) {
      const { low, high } = known.get(term)!;
      const side = low !== undefined ? "upper bound" : high !== undefined ? "lower bound" : "bounds";
      const cause = `the integer ${quoted(name)} is unbounded: no ${side} could be derived`;
      throw new InputError(`${cause}; assert its range, or pass --int-bits N`, { file: budget.file, line: term.line });
    }
    narrow(known, term, { low: -(1n << BigInt(intBits - 1)), high: (1n << BigInt(intBits - 1)) - 1n });
  }
  // An empty range shows that there is no model, and 0 is within any number of bits.
  const ranges = isEmpty(known) ? new Map(known.keys().map((term) => [term, spanning(0n)])) : closedIn(known);
  return { ranges, limited: open.map(([name]) => name) };
}
