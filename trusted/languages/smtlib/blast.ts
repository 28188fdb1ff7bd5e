/** Turns a script into clauses. */
import { LimitError, placed } from "../../base/errors.ts";
import { FALSE, Gates } from "../shared/gates.ts";
import { LIMITS } from "../shared/limits.ts";
import { constantWord, less, resized, signOf, type Word } from "../shared/words.ts";
import { CIRCUITS, divideInteger } from "./circuits.ts";
import type { ConstantBits } from "./constant_bits.ts";
import { conjuncts } from "./facts.ts";
import { type Range, spreadRanges, widthOf } from "./ranges.ts";
import { type Script, type Term, termsBelow } from "./term.ts";

/** What each bit of an operand or a result costs. Products, quotients and shifts foresee the rest of their work. */
const BIT_STEPS = 2;

/**
 * Builds the word of each term. An integer is a two's complement as wide as its range needs. The ranges hold because
 * those of the declared integers are required, which loses no model since the assertions imply them.
 */
class Blaster {
  readonly gates: Gates;
  private readonly words: Word[] = [];
  private readonly ranges: ReadonlyMap<Term, Range>;

  constructor(script: Script, bounds: Map<Term, Range>, { variablesOf, userVariables }: ConstantBits) {
    const { budget, budget: { file }, constants } = script;
    const facts = conjuncts(script.assertions.map((term) => [term, true]), budget);
    const terms = termsBelow([...constants.values(), ...facts.map(([term]) => term)]);
    this.ranges = spreadRanges(terms, bounds, budget);
    let bits = 0;
    for (const term of terms) {
      const width = widthOf(term, this.ranges);
      const widest = term.operands.reduce((most, operand) => Math.max(most, widthOf(operand, this.ranges)), width);
      budget.spend("steps", widest * BIT_STEPS * (1 + term.operands.length), term.line);
      if ((bits += width) <= LIMITS.bits) continue;
      throw new LimitError(placed(`the terms are past the limit of ${LIMITS.bits} bits`, { file, line: term.line }));
    }

    for (const [constant, own] of variablesOf) {
      this.words[constant.id] = resized(own, widthOf(constant, this.ranges), FALSE);
    }
    this.gates = new Gates(userVariables, { file }, budget);
    for (const term of terms) {
      this.gates.place = { file, line: term.line };
      if (term.operator !== "declared") this.words[term.id] = this.wordOf(term);
      else if (term.sort === "Int") this.requireRange(this.words[term.id], this.ranges.get(term)!);
    }
    for (const [term, holds] of facts) this.gates.require([this.words[term.id][0] * (holds ? 1 : -1)]);
  }

  private isNatural(term: Term): boolean {
    return term.sort === "Int" && this.ranges.get(term)!.low >= 0n;
  }

  private requireRange(word: Word, { low, high }: Range): void {
    this.gates.require([-less(this.gates, word, constantWord(low, word.length))]);
    this.gates.require([-less(this.gates, constantWord(high, word.length), word)]);
  }

  private wordOf(term: Term): Word {
    const { operator, operands, indices, value } = term;
    const width = widthOf(term, this.ranges);
    if (value !== undefined) return constantWord(value, width);
    const integers = operands.filter(({ sort }) => sort === "Int");
    const common = Math.max(width, ...integers.map((operand) => widthOf(operand, this.ranges)));
    const words = operands.map(({ id, sort }) => {
      return sort === "Int" ? resized(this.words[id], common, signOf(this.words[id])) : this.words[id];
    });
    const word = operator === "div" || operator === "mod"
      ? divideInteger(this.gates, words[0], this.ranges.get(operands[0])!, operands[1].value!)[operator]
      : CIRCUITS[operator](this.gates, words, indices);
    const fitted = resized(word, width, signOf(word));
    return this.isNatural(term) ? fitted.with(-1, FALSE) : fitted;
  }
}

/** The variables above those of the constants are gates. */
export function blast(script: Script, bounds: Map<Term, Range>, constants: ConstantBits): Gates {
  return new Blaster(script, bounds, constants).gates;
}
