import { isProjected, isWeighted, type Problem, type ProblemType, problemType } from "../../kernel/formula/problem.ts";
import { Rational } from "../../kernel/formula/rational.ts";
import { Budget } from "./budget.ts";
import { type Cursor, quoted } from "./cursor.ts";
import { Extent } from "./directives/extent.ts";
import { Projection } from "./directives/projection.ts";
import { Remarks } from "./directives/remarks.ts";
import { WeightLines } from "./directives/weight_lines.ts";
import { type Convention, settleWeights } from "./directives/weights.ts";
import { LIMITS } from "./limits.ts";
import { UnwrittenBits } from "./number_limits.ts";
import type { ReadOptions } from "../language.ts";
import { rulesOf } from "../stored_folders.ts";

/** All of a problem but its constraints. */
export type Frame = Omit<Problem, "clauses">;

const TYPES: readonly ProblemType[] = ["mc", "wmc", "pmc", "pwmc"];

function isNatural({ numerator, denominator }: Rational): boolean {
  return denominator === 1n && numerator >= 0n;
}

/**
 * What a DIMACS or OPB file says besides its constraints: sizes, problem type, projection, weights and factor. These
 * may stand anywhere, so they are collected as they come and judged together by `settle`.
 */
export class Declarations {
  readonly budget: Budget;
  readonly remarks: Remarks;
  readonly extent: Extent;
  readonly projection: Projection;
  readonly weights: WeightLines;
  convention: Convention = "cachet";
  type?: { readonly value: ProblemType; readonly line: number };
  /** How many `c p quantify` lines there were. */
  quantifiers = 0;
  private readonly unwritten: UnwrittenBits;
  private factor?: { readonly value: Rational; readonly line: number; readonly isShift: boolean };

  /** `readLiteral` reads a literal of the format, or 0. */
  constructor(
    readonly cursor: Cursor,
    private readonly options: ReadOptions,
    readonly readLiteral: () => number = () => cursor.integer("a literal"),
  ) {
    this.budget = new Budget(cursor.file, options.savedBytes ?? cursor.text.length);
    this.remarks = new Remarks(cursor, rulesOf(options.reading));
    this.extent = new Extent(cursor, this.remarks, options.ignoreHeader ?? false);
    this.projection = new Projection(cursor, this.remarks, this.extent);
    this.unwritten = new UnwrittenBits(cursor, this.budget);
    this.weights = new WeightLines(cursor, this.extent, this.unwritten);
  }

  readType(): void {
    const { cursor } = this;
    const word = cursor.word().toLowerCase();
    const type = TYPES.find((known) => known === (word === "wpmc" ? "pwmc" : word));
    if (type === undefined) throw cursor.error(`the problem type ${quoted(word)} is none of ${TYPES.join(", ")}`);
    if (this.type !== undefined && this.type.value !== type) {
      throw cursor.error(`the problem type is ${type} here, but ${this.type.value} on line ${this.type.line}`);
    }
    this.type = { value: type, line: cursor.line };
  }

  /** Reads the rest of the line that `name` stands for in the result. A shift gives the factor's power of two. */
  readFactor(name: string, { isShift } = { isShift: false }): void {
    const { cursor } = this;
    if (this.factor !== undefined) throw cursor.error(`there is already a factor, on line ${this.factor.line}`);
    const word = isShift ? `2**${cursor.word()}` : cursor.word();
    // Older versions of Arjun write the factor as a power of two.
    const power = /^2(?:\*\*|\^)(\d+)$/.exec(word)?.[1];
    if (Number(power) > LIMITS.variables) throw cursor.error(`the factor is past the limit of 2**${LIMITS.variables}`);
    const value = power === undefined ? this.unwritten.rational(word) : this.unwritten.powerOfTwo(Number(power));
    cursor.closeLine();
    this.factor = { value, line: cursor.line, isShift };
    this.remarks.notes.push(`the count includes the factor ${word} from the file's ${name} line`);
  }

  /** Judges the declarations of a file in which `found` constraints were read. `noun` is what the format calls them. */
  settle(found: number, noun: string): Frame {
    const { budget, cursor, remarks, extent, convention, options: { defaultWeight } } = this;
    const { variables } = extent;
    budget.spend("unwritten", variables, extent.header?.line ?? extent.largestLine);
    const shown = this.projection.settle((variable) => this.weights.isWeighted(variable));
    extent.check(found, noun, shown);
    if (this.factor?.isShift && this.weights.given) {
      throw cursor.error("a shift belongs to a file without weights; write MUST MULTIPLY BY", this.factor.line);
    }
    // A file that states its type, as all that we write do, means its weights.
    if (this.type === undefined && this.weights.areLabels(variables)) {
      remarks.notes.push("each literal's weight is its own number: these may be labels, but are counted as weights");
    }
    const factor = this.factor?.value ?? Rational.ONE;
    const implied = this.impliedType(factor);
    const weights = settleWeights(this.weights, { budget, cursor, remarks, shown, convention, defaultWeight });
    const frame = { type: implied, variables, shown, weights, factor };
    return { ...frame, type: this.announcedType(frame) };
  }

  /** The type of the `c t` line, widened by the file's other lines. */
  private impliedType(factor: Rational): ProblemType {
    const stated = this.type?.value ?? "mc";
    const projected = this.projection.line !== undefined;
    if (isProjected(stated) && !projected) {
      const cause =
        `the problem type is ${stated}, but no line shows a variable; add a "p show" line or change the type`;
      throw this.cursor.error(cause, this.type?.line);
    }
    return problemType({ weighted: isWeighted(stated) || this.weights.given || !isNatural(factor), projected });
  }

  /**
   * In the competition's format a line that the type does not announce is a comment, and many counters apply it all
   * the same. So the file is refused where that makes a difference.
   */
  private announcedType({ type: implied, shown, weights, factor }: Frame): ProblemType {
    if (this.type === undefined || this.type.value === implied) return implied;
    const { value: stated, line } = this.type;
    if (!this.remarks.rules.refusesUnannounced) {
      this.remarks.warn(`the problem type is given as ${stated}, but the file's lines make it ${implied}`, line);
      return implied;
    }
    const weightsLine = this.weights.list?.line ?? this.weights.stated.values().next().value?.line;
    const unannounced = !isProjected(stated) && shown.includes(0, 1)
      ? `the projection on line ${this.projection.line}`
      : !isWeighted(stated) && weights.size > 0
      ? `the weights from line ${weightsLine} on`
      : !isWeighted(stated) && !isNatural(factor)
      ? `the factor on line ${this.factor!.line}`
      : undefined;
    if (unannounced === undefined) return stated;
    const cause = `the problem type ${stated} does not announce ${unannounced}, and counters differ on which holds`;
    throw this.cursor.error(`${cause}; either change the type to ${implied}, or delete ${unannounced}`, line);
  }
}

/**
 * A frame with helper variables up to `variables`, each a function of the frame's own. Such a variable leaves the
 * count alone whether it is shown or not, so it follows the type: a problem that hid nothing still hides nothing.
 */
export function widened(frame: Frame, variables: number): Frame {
  const shown = new Uint8Array(variables + 1).fill(isProjected(frame.type) ? 0 : 1);
  shown.set(frame.shown);
  return { ...frame, variables, shown };
}
