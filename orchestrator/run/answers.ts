/** Turns what a checker or an estimator found into the plain data of a result. */
import type { Estimate } from "../../stages/api/stage.ts";
import type { Guarantee, LinkOutcome, Verdict } from "../../trusted/checker/link.ts";
import { Rational } from "../../trusted/formula/rational.ts";
import type { Input } from "../../trusted/readers/reading.ts";
import { DECIMAL_DIGITS, decimalOf } from "../decimal.ts";
import type { Answer, Doubt } from "./result.ts";

/** The decimal that a user wrote, which is the shortest one that gives this number. */
function asWritten(value: number): Rational {
  const [digits, exponent] = value.toExponential().replace(".", "").split("e");
  const shift = Number(exponent) - digits.length + 1;
  return Rational.of(BigInt(digits) * 10n ** BigInt(Math.max(shift, 0)), 10n ** BigInt(Math.max(-shift, 0)));
}

/** From count / (1 + ε) to count × (1 + ε), widened to whole numbers. */
function intervalOf(count: Rational, guarantee: Guarantee | "none"): Answer["interval"] {
  if (typeof guarantee === "string") return undefined;
  const ratio = Rational.ONE.plus(asWritten(guarantee.epsilon));
  const [low, high] = [count.dividedBy(ratio), count.times(ratio)].sort((left, right) => left.compare(right));
  if (count.denominator !== 1n || count.numerator < 0n) return [`${low}`, `${high}`];
  return [`${low.numerator / low.denominator}`, `${(high.numerator + high.denominator - 1n) / high.denominator}`];
}

export function uncertified({ count, satisfiable, guarantee }: Estimate): Answer {
  const decimal = decimalOf(count, DECIMAL_DIGITS);
  return {
    status: "uncertified",
    count: `${count}`,
    decimal,
    guarantee,
    satisfiable,
    interval: intervalOf(count, guarantee),
  };
}

export interface Checked {
  readonly input: Input;
  readonly outcome: LinkOutcome;
  readonly misreading?: string;
}

function doubtsOf({ input, outcome, misreading }: Checked): Doubt[] | undefined {
  const doubts = (input.doubts ?? []).map((text): Doubt => ({ about: "line", text }));
  if (misreading !== undefined) doubts.unshift({ about: "reading", text: misreading });
  if ("verdict" in outcome && outcome.verdict.bits === "claimed") {
    const remedy = "verify takes them as handed over only with both --random-bits and --hashed";
    doubts.push({
      about: "bits",
      text: `the random bits are not derived, so the maker may have chosen them; ${remedy}`,
    });
  }
  return doubts.length > 0 ? doubts : undefined;
}

/** The most that delta may be for derived bits, unless the caller allows more. */
const STRANGERS_DELTA = 1e-12;

/** As `certified`, for a certificate whose random bits this run did not draw, so that its maker may have drawn often. */
export function verified(checked: Checked, allowedDelta: number = STRANGERS_DELTA): Answer {
  const answer = certified(checked);
  const { bits, guarantee } = "verdict" in checked.outcome ? checked.outcome.verdict : {} as Partial<Verdict>;
  if (typeof guarantee !== "object" || bits === "handed over") return answer;
  const { delta } = guarantee;
  const warning = "the maker did not draw again: one who does can keep the draw that they like, and so show a count " +
    `that is far off; each draw misses with a chance of up to ${delta}, and no certificate shows how many were tried`;
  const trusted = [...answer.trusted!, warning];
  if (bits === "claimed" || delta <= allowedDelta) return { ...answer, trusted };
  const text = `the estimate has delta ${delta}, so its maker may have tried seeds until one gave this count; ` +
    `ask for the certificate of "countersign certify FILE --pipeline approx --delta ${allowedDelta} --out DIR", ` +
    `or give --delta ${delta} if you trust the maker`;
  return { ...answer, trusted, doubts: [...answer.doubts ?? [], { about: "bits", text }] };
}

/** The only place where a result becomes `certified`. Its callers hand it what the checker returned. */
export function certified(checked: Checked): Answer {
  const { input: { problem: { type }, trusted }, outcome } = checked;
  const common = { status: "certified", type, trusted, doubts: doubtsOf(checked) } as const;
  if ("verdict" in outcome) {
    return { ...uncertified(outcome.verdict), ...common, trusted: [...trusted, ...outcome.verdict.trusted] };
  }
  const { variables, clauses, factor } = outcome.problem;
  return { ...common, guarantee: "exact", reduced: { variables, clauses: clauses.count, factor: `${factor}` } };
}
