/** The words for a run and its count, which the progress lines, the summary, the page and the CSV share. */
import { isEstimate } from "./claims.ts";
import { lastDigits, shortCount } from "./counts.ts";
import type { Disagreement, Outcome, Row } from "./results.ts";

type Counted = Pick<Outcome, "guarantee"> & { readonly count: string };

/** An estimate starts with `≈`, and no other count does. */
export function markedCount(answer: Counted): string {
  return `${isEstimate(answer) ? "≈" : ""}${shortCount(answer.count)}`;
}

/** For counts that are compared with each other: a long one that is no estimate also shows its last digits. */
export function comparableCount(answer: Counted): string {
  const ending = isEstimate(answer) ? undefined : lastDigits(answer.count);
  return `${markedCount(answer)}${
    ending === undefined ? "" : ` (${answer.count.includes("/") ? "numerator " : ""}ends in ${ending})`
  }`;
}

export function guaranteeText(guarantee: Outcome["guarantee"] = "exact"): string {
  if (guarantee === "exact") return "exact";
  if (guarantee === "none") return "estimate, no guarantee";
  if ("tolerance" in guarantee) return "floating point";
  const delta = "delta" in guarantee ? `, δ = ${guarantee.delta}` : "";
  return `estimate, ε = ${Number(guarantee.epsilon.toPrecision(6))}${delta}`;
}

/** As in `time limit`, `failed` or `certified with doubts`. */
export function statusText({ status, limit, doubts }: Pick<Outcome, "status" | "limit" | "doubts">): string {
  return [limit, status, doubts?.length && "with doubts"].filter(Boolean).join(" ");
}

/** Why a run's count does not make it solved, or undefined if there is no such objection. */
export function objectionTo({ agreement }: Pick<Row, "agreement">): "wrong" | "outside" | "disputed" | undefined {
  return agreement === "right" ? undefined : agreement;
}

/** The gravest thing that a disagreement shows. */
export function findingOf({ expectedRefuted, answers, certain }: Disagreement): string {
  const agreements = new Set(answers.map(({ agreement }) => agreement));
  if (expectedRefuted) return "A certified count refutes the expected one";
  if (agreements.has("wrong")) return "A count is wrong";
  if (!agreements.has("disputed")) return "An estimate is outside its tolerance";
  return certain ? "Disputed: nothing shows which count is right" : "Disputed: an estimate may have missed";
}

/** As in `certified`, `wrong` or `certified with doubts, disputed`. Empty for an uncertified count that stands. */
export function standingOf(answer: Pick<Row, "status" | "doubts" | "agreement">): string {
  return [answer.status === "certified" && statusText(answer), objectionTo(answer)].filter(Boolean).join(", ");
}
