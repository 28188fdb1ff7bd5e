/** Finds an outside counter's answer in what it printed, and what that answer claims. */
import { quoted } from "../trusted/languages/shared/cursor.ts";
import { FLOAT_TOLERANCE, USUAL_EPSILON, writtenGuarantee } from "./report/claims.ts";
import { digitsOf, isCount } from "./report/counts.ts";
import type { Outcome } from "./report/results.ts";
import type { ToolDefinition } from "./spec.ts";

const SINGLE_TOLERANCE = 1e-5;
const LOGARITHM_DIGITS = 15;
/** The significant digits that C's `%g` prints by default. It drops trailing zeros, so fewer may be seen. */
const LEAST_DIGITS = 6;

/** In the order in which they are believed. `kind` is `exact` if absent, and `notation` plain. */
const ANSWER_LINES = [
  // The Model Counting Competition since 2021.
  /^c +s +(?<kind>exact|approx|heuristic) +(?<precision>\S+) +(?<notation>\S+) +(?<value>\S.*)$/gm,
  // The competition of 2020, and ApproxMC.
  /^s +p?w?mc +(?<value>\S.*)$/gm,
  // D4.
  /^s +(?<value>[+-]?\.?\d\S*)[ \t]*$/gm,
  /^c +s +(?<notation>(?:neg)?log10)-estimate +(?<value>\S.*)$/gm,
];
/** For a weighted count, this line is the only sign in Ganak's output that the count is approximate. */
const STATED_EPSILON = /^c s pac guarantees epsilon: *(?<value>\S+)/gm;
const APPROXMC = /^c (?:o )?\[appmc\] Number of solutions/m;
const NEGATIVE = /^c +s +neglog10-estimate /m;

type Groups = Partial<Record<string, string>>;

function lastMatch(pattern: RegExp, output: string): Groups | undefined {
  return output.matchAll(pattern).reduce<Groups | undefined>((_, { groups }) => groups, undefined);
}

/** The count with this decimal logarithm, and the relative error that the logarithm's last digit leaves. */
function fromLogarithm(text: string, isNegative: boolean): { count: string; error: number } {
  if (/^-inf(inity)?$/i.test(text)) return { count: "0", error: 0 };
  const power = digitsOf(text)?.power;
  if (power === undefined) return { count: `10^${text}`, error: 0 };
  const exponent = Math.floor(Number(text));
  const digits = (10 ** (Number(text) - exponent)).toPrecision(LOGARITHM_DIGITS);
  return { count: `${isNegative ? "-" : ""}${digits}e${exponent}`, error: 10 ** (10 ** Math.min(power, 0) / 2) - 1 };
}

/** The relative error of a floating-point number that was printed as a whole one. */
function wholeError(text: string): number | undefined {
  const digits = /^[+-]?([1-9]\d*)$/.exec(text)?.[1];
  return digits === undefined ? undefined : 0.5 / (Number(digits.padEnd(LEAST_DIGITS, "0")) - 0.5);
}

function outcomeWith(count: string, guarantee: Outcome["guarantee"]): Outcome {
  if (isCount(count)) return { status: "uncertified", count, guarantee };
  return { status: "failed", message: `The answer ${quoted(count)} is not a number` };
}

function usualAnswer(tool: ToolDefinition, output: string): Outcome | undefined {
  const line = ANSWER_LINES.values().map((pattern) => lastMatch(pattern, output)).find(Boolean);
  if (line === undefined) return undefined;
  const { kind = APPROXMC.test(output) ? "approx" : "exact", precision = "", notation = "" } = line;
  const value = line.value!.trim();
  const { count, error } = notation.endsWith("log10")
    ? fromLogarithm(value, notation.startsWith("neg") || NEGATIVE.test(output))
    : { count: value, error: 0 };
  const stated = Number(lastMatch(STATED_EPSILON, output)?.value);
  const epsilon = tool.epsilon ?? (stated > 0 && stated < 1e9 ? stated : kind === "approx" ? USUAL_EPSILON : undefined);
  if (epsilon !== undefined) return outcomeWith(count, { epsilon: epsilon + error * (1 + epsilon) });
  const tolerance = tool.tolerance ?? (precision === "single" ? SINGLE_TOLERANCE : FLOAT_TOLERANCE);
  if (kind === "heuristic") return outcomeWith(count, "none");
  const isFloat = /^(float|prec-sci)$/.test(notation) || /^(single|double|quadruple)$/.test(precision);
  const whole = isFloat && tolerance > 0 ? wholeError(count) : undefined;
  return outcomeWith(
    count,
    whole === undefined ? writtenGuarantee(count, tolerance + error) : { tolerance: tolerance + whole },
  );
}

/** Undefined if the output has no answer. */
export function answerIn(output: string, tool: ToolDefinition): Outcome | undefined {
  const { answer, epsilon, tolerance } = tool;
  if (answer === undefined) return usualAnswer(tool, output);
  let count: string | undefined;
  for (const [, ...groups] of output.matchAll(new RegExp(answer, "gm"))) count = groups.find(Boolean)?.trim() ?? count;
  if (count === undefined) return undefined;
  return outcomeWith(count, epsilon === undefined ? writtenGuarantee(count, tolerance) : { epsilon });
}
