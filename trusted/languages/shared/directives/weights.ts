/** What a file's weight lines mean, which depends on the lines that it leaves out. */
import { Rational } from "../../../kernel/formula/rational.ts";
import type { Budget } from "../budget.ts";
import type { Cursor } from "../cursor.ts";
import { DEFAULT_WEIGHTS, type DefaultWeight } from "../../../kernel/formula/reading.ts";
import type { Remarks } from "./remarks.ts";
import type { StatedWeight, WeightLines } from "./weight_lines.ts";

/** Whose rules a `w` line follows: Cachet's, those of the 2020 competition, or PBCount's. */
export type Convention = "cachet" | "2020" | "pbcount";

interface Setting {
  readonly budget: Budget;
  readonly cursor: Cursor;
  readonly remarks: Remarks;
  readonly shown: Uint8Array;
  readonly convention: Convention;
  readonly defaultWeight?: DefaultWeight;
}

const MINUS_ONE = Rational.of(-1n);
const HALF = Rational.of(1n, 2n);

/** The weights other than 1 of the shown variables' literals. */
export function settleWeights(lines: WeightLines, setting: Setting): Map<number, Rational> {
  const weights = new Map<number, Rational>();
  const assign = ([literal, weight]: [number, Rational]): void => {
    // A lone weight makes two, so there may be more here than were read.
    lines.checkRoom(weights.size);
    if (!weight.equals(Rational.ONE)) weights.set(literal, weight);
  };
  statedWeights(lines, setting).forEach(assign);
  defaultWeights(lines, setting).forEach(assign);
  for (const [literal, weight] of listedWeights(lines, setting)) {
    if (lines.stated.size === 0) assign([literal, weight]);
    else if (!weight.equals(weights.get(literal) ?? Rational.ONE)) {
      throw setting.cursor.error(`this list and the other weight lines differ on literal ${literal}`, lines.list?.line);
    }
  }
  return weights;
}

function* statedWeights({ stated }: WeightLines, setting: Setting): Generator<[number, Rational]> {
  const { cursor, remarks, shown } = setting;
  const hidden: number[] = [];
  const lone: number[] = [];
  for (const [literal, { value, line, form }] of stated) {
    if (!shown[Math.abs(literal)]) {
      hidden.push(line);
      continue;
    }
    const rules = form === "w" ? setting.convention : form;
    const paired = stated.has(-literal);
    const ambiguity = ambiguityOf(literal, value, { rules, paired });
    if (ambiguity !== undefined) remarks.ambiguous(ambiguity, line);
    if (paired || rules === "2020") yield [literal, value];
    else if (value.numerator >= 0n && value.numerator <= value.denominator) {
      if (rules !== "cachet") lone.push(line);
      yield [literal, value];
      yield [-literal, Rational.ONE.minus(value)];
    } else if (!(rules === "cachet" && value.equals(MINUS_ONE))) {
      const cause = `literal ${literal} has a weight outside [0, 1] and ${-literal} has none; give both a weight`;
      throw cursor.error(cause, line);
    }
  }
  remarks.warnOnce("the weight of a hidden variable is ignored", hidden);
  remarks.warnOnce("only one literal of the variable has a weight w, so the other weighs 1 - w", lone);
}

/** Why counters read this weight differently, if they do. `paired` tells whether the other literal has a line too. */
function ambiguityOf(
  literal: number,
  value: Rational,
  { rules, paired }: { rules: Convention | StatedWeight["form"]; paired: boolean },
): string | undefined {
  if (rules === (paired ? "cachet" : "2020") && value.equals(MINUS_ONE)) {
    return 'this -1 may be a weight, or mean "no weight" as in Cachet; write "c p weight" lines';
  }
  if (paired) return undefined;
  if (rules === "unclosed") return `this 0 may be the weight of literal ${literal} or the end of the line; write both`;
  if ((rules === "cachet" && literal < 0) || (rules === "pbcount" && value.equals(Rational.ONE))) {
    return `literal ${-literal} has no weight, and counters differ on it: 1 or ${
      Rational.ONE.minus(value)
    }; give it one`;
  }
  return undefined;
}

/** Weighs the shown variables that Cachet's `w` lines leave out. */
function* defaultWeights({ stated }: WeightLines, setting: Setting): Generator<[number, Rational]> {
  const { cursor, remarks, shown, convention, defaultWeight } = setting;
  const line = stated.values().find(({ form }) => form === "w")?.line;
  if (line === undefined || convention !== "cachet" || !remarks.rules.needsDefaultWeight) return;
  const leftOut = shown.slice();
  for (const literal of stated.keys()) leftOut[Math.abs(literal)] = 0;
  const count = leftOut.reduce((sum, flag) => sum + flag);
  if (count === 0) return;
  const which = `variable ${leftOut.indexOf(1)}${count > 1 ? ` and ${count - 1} more` : ""}`;
  if (defaultWeight === undefined) {
    const cause = `there is no w line for ${which}; such a variable's literals weigh 1/2 in Cachet and 1 elsewhere`;
    throw cursor.error(`${cause}, so pass ${DEFAULT_WEIGHTS.map((w) => `--default-weight ${w}`).join(" or ")}`, line);
  }
  remarks.trusted.push(`the default weight ${defaultWeight} for ${which}, for which the file has no w line`);
  if (defaultWeight === "1") return;
  setting.budget.spend("halved", count, line);
  for (const literal of literalsOf(leftOut)) yield [literal, HALF];
}

function* listedWeights(lines: WeightLines, { cursor, shown }: Setting): Generator<[number, Rational]> {
  if (lines.list === undefined) return;
  const { values: { length }, line } = lines.list;
  const variables = shown.length - 1;
  if (length !== 2 * variables) {
    throw cursor.error(`the list has ${length} weights, but needs two for each of ${variables} variables`, line);
  }
  for (const literal of literalsOf(shown)) yield [literal, lines.listed(literal)!];
}

function* literalsOf(flags: Uint8Array): Generator<number> {
  for (let variable = 1; variable < flags.length; variable++) if (flags[variable]) yield* [variable, -variable];
}
