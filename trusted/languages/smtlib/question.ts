import { Rational } from "../../kernel/formula/rational.ts";
import type { Budget } from "../shared/budget.ts";
import { type Cursor, quoted } from "../shared/cursor.ts";
import { parseRational } from "../shared/numbers.ts";
import type { Expression } from "./syntax.ts";
import type { Script, Term } from "./term.ts";

/** The weights of one constant, when it is false and when it is true. `line` has the first of them. */
interface Stated {
  readonly sides: (Rational | undefined)[];
  readonly line: number;
}

/** What is counted, as csb's `declare-projvar` and `declare-weight` say it. */
export class Question {
  private readonly projection = new Set<Term>();
  private readonly stated = new Map<Term, Stated>();

  constructor(
    private readonly cursor: Cursor,
    private readonly constants: ReadonlyMap<string, Term>,
    private readonly budget: Budget,
  ) {}

  project(names: readonly Expression[], line: number): void {
    if (names.length === 0) throw this.cursor.error("declare-projvar names no constant", line);
    for (const name of names) this.projection.add(this.constant(name));
  }

  weigh(operands: readonly Expression[], line: number): void {
    const { cursor } = this;
    const word = operands.at(-1)?.word ?? "";
    if (operands.length < 2 || !/^\d+(\.\d+)?$/.test(word)) {
      throw cursor.error("expected (declare-weight name decimal), such as (declare-weight -p 0.25)", line);
    }
    this.budget.spend("steps", word.length ** 2 * (operands.length - 1), line);
    const weight = parseRational(word, { error: (cause) => cursor.error(cause, line) });
    for (const literal of operands.slice(0, -1)) {
      const [constant, holds] = this.literal(literal);
      if (constant.sort !== "Bool") throw cursor.error("only a constant of sort Bool can have a weight", line);
      const { sides } = this.stated.getOrInsert(constant, { sides: [], line });
      if (sides[Number(holds)]?.equals(weight) === false) {
        throw cursor.error("this literal already has another weight", line);
      }
      sides[Number(holds)] = weight;
    }
  }

  settle(): Pick<Script, "shown" | "weights"> {
    const { constants, projection } = this;
    const shown = projection.size > 0 ? projection : new Set(constants.values());
    const weights = new Map<Term, [Rational, Rational]>();
    for (const [name, constant] of this.stated.size > 0 ? constants : []) {
      const { sides: [no, yes] = [], line = constant.line } = this.stated.get(constant) ?? {};
      const refuse = (cause: string): Error => this.cursor.error(`${quoted(name)} ${cause}`, line);
      const given = no ?? yes;
      if (!shown.has(constant)) {
        if (given !== undefined) throw refuse("has a weight, but no declare-projvar names it");
      } else if (given === undefined) {
        throw refuse(
          "is counted but has no weight, which means 1/2 in csb's manual and 1 in its code; " +
            "give it a declare-weight, or name only weighted constants in declare-projvar",
        );
      } else {
        const rest = Rational.ONE.minus(given);
        if (!(no && yes) && rest.numerator < 0n) {
          throw refuse("has a weight above 1 on one side only; give both a weight");
        }
        weights.set(constant, [no ?? rest, yes ?? rest]);
      }
    }
    return { shown, weights };
  }

  private constant({ word, line }: Expression): Term {
    const constant = word === undefined ? undefined : this.constants.get(word);
    if (constant !== undefined) return constant;
    throw this.cursor.error(
      `expected a declared constant, found ${word === undefined ? "a term" : quoted(word)}`,
      line,
    );
  }

  /** Reads `p`, `-p` or `(not p)`. */
  private literal(expression: Expression): [constant: Term, holds: boolean] {
    const { word, items, line } = expression;
    if (items?.length === 2 && items[0].word === "not") return [this.constant(items[1]), false];
    if (!word?.startsWith("-") || !this.constants.has(word.slice(1))) return [this.constant(expression), true];
    if (this.constants.has(word)) throw this.cursor.error(`${quoted(word)} is both a constant and a negation`, line);
    return [this.constants.get(word.slice(1))!, false];
  }
}
