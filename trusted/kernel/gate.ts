/** What `--expect` and `--require` ask of a result. */
import { DECIMAL_DIGITS, decimalOf } from "./formula/decimal.ts";
import { Rational } from "./formula/rational.ts";
import type { Finding } from "./verdict.ts";

type Result = Finding & { readonly status: string };

const USUAL_GUARANTEE = { epsilon: 0.8, delta: 0.2 };

export interface Gate {
  readonly expected?: Rational;
  /** How far the count may be from it, as a share of it. */
  readonly tolerance?: Rational;
  readonly required?: "exact" | "count";
  /** The most that `--require count` allows. */
  readonly epsilon?: number;
  readonly delta?: number;
  /** True if this run did not make the certificate. An estimate must then be beyond doubt for `--expect` too. */
  readonly isStrangers?: boolean;
}

/** An approximate count must have the expected one in its interval, or one within the tolerance of it. */
function whyNotExpected(result: Result, expected: Rational, gate: Gate): string | undefined {
  const { tolerance, isStrangers } = gate;
  const { status, count, decimal, interval, doubts } = result;
  const wanted = tolerance === undefined
    ? `${expected}`
    : `${decimalOf(expected, DECIMAL_DIGITS)} within a relative ${decimalOf(tolerance, DECIMAL_DIGITS)}`;
  if (count === undefined) return `expected ${wanted}, but the pipeline gives no count`;
  if (status !== "certified") return `expected ${wanted} certified, but the count ${count} is uncertified`;
  const doubt = doubts?.find(({ about }) => about === "reading" || (about === "bits" && isStrangers))?.text ??
    (isStrangers ? whyTooRough(result, { epsilon: Infinity, delta: USUAL_GUARANTEE.delta }, gate) : undefined);
  if (doubt !== undefined) return `expected ${wanted}, but ${doubt}`;
  const [low, high] = (interval ?? [count, count]).map(Rational.restored);
  const slack = expected.times(tolerance ?? Rational.ZERO);
  const [least, most] = [expected.minus(slack), expected.plus(slack)].sort((left, right) => left.compare(right));
  if (low.compare(most) <= 0 && least.compare(high) <= 0) return undefined;
  return `expected ${wanted}, but the count is ${
    interval ? `between ${low} and ${high}` : tolerance ? decimal : count
  }`;
}

function whyTooRough({ guarantee }: Result, usual: typeof USUAL_GUARANTEE, gate: Gate): string | undefined {
  if (typeof guarantee !== "object") return undefined;
  const allowed = { epsilon: gate.epsilon ?? usual.epsilon, delta: gate.delta ?? usual.delta };
  const excess = (["epsilon", "delta"] as const).find((name) => guarantee[name] > allowed[name]);
  return excess && `the estimate has ${excess} ${guarantee[excess]}, and --${excess} allows ${allowed[excess]}`;
}

function whyNotAsRequired(result: Result, gate: Gate): string | undefined {
  const { status, count, guarantee, doubts } = result;
  if (count === undefined) return "the chain gives no count";
  if (status !== "certified") return "the count is uncertified";
  if (guarantee !== "exact" && gate.required === "exact") return "the count is an estimate";
  return doubts?.[0]?.text ?? whyTooRough(result, USUAL_GUARANTEE, gate);
}

/** Why a result that has an answer does not pass, or undefined if it does. */
export function whyUnmet(result: Result, gate: Gate): string | undefined {
  const cause = gate.required && whyNotAsRequired(result, gate);
  return cause
    ? `--require ${gate.required} is not met: ${cause}`
    : gate.expected && whyNotExpected(result, gate.expected, gate);
}
