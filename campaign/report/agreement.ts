/** Decides which of an instance's counts are right, wrong or disputed. docs/using/reports.md gives the rules. */
import {
  type Claim,
  claimOf,
  consistent,
  expectedClaim,
  isEstimate,
  overlap,
  overlapsAll,
  relativeError,
} from "./claims.ts";
import type { Agreement, Disagreement, Row } from "./results.ts";

/** A certified estimate may miss, and a count with doubts may be that of another problem than the file's. */
function provesCount(row: Row): boolean {
  return row.status === "certified" && !isEstimate(row) && !row.doubts?.length;
}

/**
 * The claims that the others are held to. A proved count outranks the expected one, which nobody has checked. Proved
 * counts can differ if two pipelines read the file with different options, and then the expected count decides.
 */
function referencesAmong(proved: readonly Claim[], expected?: Claim): readonly Claim[] {
  if (expected === undefined) return proved;
  if (proved.length === 0) return [expected];
  const confirmed = proved.filter((claim) => overlap(claim, expected));
  return confirmed.length > 0 ? confirmed : proved;
}

/** Compares the runs of one instance with its certified counts, its expected count and each other. */
export function judge(rows: readonly Row[], expected?: string): { rows: Row[]; disagreement?: Disagreement } {
  const counted = rows.filter((row) => row.count !== undefined);
  const claims = new Map(counted.map((row) => [row, claimOf(row.count!, row.guarantee)]));
  const claimsOf = (test: (row: Row) => boolean): Claim[] => counted.filter(test).map((row) => claims.get(row)!);
  const given = expected === undefined ? [] : [expectedClaim(expected)];
  const references = referencesAmong(claimsOf(provesCount), ...given);
  const isRefuted = (claim: Claim): boolean =>
    references.length > 0 && !references.some((reference) => overlap(claim, reference));
  // A refuted count disputes no other. An estimate without a guarantee does so only if there is nothing better.
  const hasOnlyGuesses = references.length === 0 && counted.every((row) => row.guarantee === "none");
  const agreesWithRest = overlapsAll(
    claimsOf((row) => !isRefuted(claims.get(row)!) && (row.guarantee !== "none" || hasOnlyGuesses)),
  );
  const truth = consistent(references) ? references.at(0) : undefined;

  function agreementOf(row: Row, claim: Claim): Agreement | undefined {
    if (isRefuted(claim)) return isEstimate(row) ? "outside" : "wrong";
    if (!agreesWithRest(claim)) return "disputed";
    return truth && "right";
  }

  const judged = rows.map((row): Row => {
    const claim = claims.get(row);
    if (claim === undefined) return row;
    const error = truth && isEstimate(row) ? relativeError(claim.value, truth.value) : undefined;
    return { ...row, error, agreement: agreementOf(row, claim) };
  });
  const expectedRefuted = given.some(isRefuted);
  if (!expectedRefuted && !judged.some(({ agreement = "right" }) => agreement !== "right")) return { rows: judged };
  const answers = judged.flatMap(({ tool, seed, status, count, guarantee, doubts, agreement }) =>
    count === undefined ? [] : [{ tool, seed, status, count, guarantee, doubts, agreement }]
  );
  const certain = !consistent([...given, ...claimsOf((row) => !isEstimate(row))]);
  return { rows: judged, disagreement: { instance: rows[0].instance, certain, expected, expectedRefuted, answers } };
}
