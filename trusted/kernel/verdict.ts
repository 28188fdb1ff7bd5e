/** The one place where a result becomes `certified`, for `certify`, `verify`, `query`, the library and the browser. */
import type { Input } from "./formula/input.ts";
import { DECIMAL_DIGITS, decimalOf } from "./formula/decimal.ts";
import type { ProblemType } from "./formula/problem.ts";
import { Rational } from "./formula/rational.ts";
import type { Guarantee, LinkOutcome } from "./link.ts";

/** The most that delta may be for a stranger's derived bits, unless the caller allows more. */
const STRANGERS_DELTA = 1e-12;

/** A count as a result states it. */
export interface StatedCount {
  /** All digits, or a reduced `N/D`. */
  readonly count?: string;
  /** The count to 17 significant digits, correctly rounded, as in `0.52` or `1.2345678901234568e-13648`. */
  readonly decimal?: string;
  readonly guarantee?: Guarantee | "none";
  readonly satisfiable?: boolean;
  /** The bounds that an (ε, δ) guarantee puts on the true count. */
  readonly interval?: readonly [low: string, high: string];
}

/** Why a certified count may still not be the count of the user's file. Any doubt fails `--require`. */
export interface Doubt {
  /** How the folder's input was read, a line that was ignored, or where the random bits came from. */
  readonly about: "reading" | "line" | "bits";
  readonly text: string;
}

/** What the checker has established about a user's file. Plain data, so that it can cross threads and processes. */
export interface Finding extends StatedCount {
  readonly type?: ProblemType;
  /** In place of a count: the formula that the chain ends in. The input's count is this one's, its factor included. */
  readonly reduced?: { readonly variables: number; readonly clauses: number; readonly factor: string };
  /** What the checker had to take on trust. */
  readonly trusted?: readonly string[];
  readonly doubts?: readonly Doubt[];
  /** Of the file that the answer is about, as it was saved. */
  readonly inputSha256?: string;
}

/** A chain that the checker has accepted. */
export interface Checked {
  readonly input: Input;
  readonly inputSha256: string;
  /** Where the chain ends. */
  readonly outcome: LinkOutcome;
  /** Why `input` may not be what the file means to whoever asked for the check. */
  readonly misreading?: string;
}

/** From count / (1 + ε) to count × (1 + ε), widened to whole numbers. */
function intervalOf(count: Rational, guarantee: Guarantee | "none"): StatedCount["interval"] {
  if (typeof guarantee === "string") return undefined;
  // The shortest decimal that gives this double is the one that the user wrote.
  const ratio = Rational.ONE.plus(Rational.ofDecimal(`${guarantee.epsilon}`));
  const [low, high] = [count.dividedBy(ratio), count.times(ratio)].sort((left, right) => left.compare(right));
  if (count.denominator !== 1n || count.numerator < 0n) return [`${low}`, `${high}`];
  return [`${low.numerator / low.denominator}`, `${(high.numerator + high.denominator - 1n) / high.denominator}`];
}

export function stated(
  { count, satisfiable, guarantee }: { count: Rational; satisfiable: boolean; guarantee: Guarantee | "none" },
): StatedCount {
  const decimal = decimalOf(count, DECIMAL_DIGITS);
  return { count: `${count}`, decimal, guarantee, satisfiable, interval: intervalOf(count, guarantee) };
}

/**
 * `isOwn` says that this very run made the certificate, and so drew its random bits only once. Otherwise the maker may
 * have tried many seeds, and an estimate is in doubt if its delta is above `delta`.
 */
export function verdictOf(
  { input, inputSha256, outcome, misreading }: Checked,
  { isOwn = false, delta: allowed = STRANGERS_DELTA }: { readonly isOwn?: boolean; readonly delta?: number } = {},
): Finding & { readonly status: "certified" } {
  const doubts: Doubt[] = [
    ...misreading === undefined ? [] : [{ about: "reading", text: misreading } as const],
    ...(input.doubts ?? []).map((text) => ({ about: "line", text } as const)),
  ];
  const trusted = [...input.trusted];
  let found: Finding;
  if ("problem" in outcome) {
    const { variables, clauses, factor } = outcome.problem;
    found = { guarantee: "exact", reduced: { variables, clauses: clauses.count, factor: `${factor}` } };
  } else {
    const { bits, guarantee } = outcome.verdict;
    found = stated(outcome.verdict);
    trusted.push(...outcome.verdict.trusted);
    const mayBePicked = !isOwn && guarantee !== "exact" && guarantee.delta > 0 && bits !== "handed over";
    if (mayBePicked) {
      trusted.push(
        "the maker did not draw again: one who does can keep the draw that they like, and so show a count that is far " +
          `off; each draw misses with a chance of up to ${guarantee.delta}, and no certificate shows how many were tried`,
      );
    }
    if (bits === "claimed") {
      const remedy = "verify takes them as handed over only with both --random-bits and --hashed";
      doubts.push({
        about: "bits",
        text: `the random bits are not derived, so the maker may have chosen them; ${remedy}`,
      });
    } else if (mayBePicked && guarantee.delta > allowed) {
      const text = `the estimate has delta ${guarantee.delta}, so its maker may have tried seeds until one gave this ` +
        `count; ask for the certificate of "countersign certify FILE --pipeline approx --delta ${allowed} --out DIR", ` +
        `or give --delta ${guarantee.delta} if you trust the maker`;
      doubts.push({ about: "bits", text });
    }
  }
  const { type } = input.problem;
  return { status: "certified", ...found, type, trusted, doubts: doubts.length > 0 ? doubts : undefined, inputSha256 };
}

/** The last line of a result. The bare word `certified` is for a count of the file as it reads today, and no less. */
export function verdictText({ status, reduced, doubts }: Finding & { readonly status: string }): string {
  const misreading = doubts?.find(({ about }) => about === "reading");
  const verdict = status === "certified" && reduced ? "no count: the checker accepted only a reduction" : status;
  return misreading === undefined ? verdict : `${verdict}, but ${misreading.text}`;
}
