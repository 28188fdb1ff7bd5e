/** A result in the output format of the Model Counting Competition. */
import type { Result } from "../orchestrator/request/result.ts";
import { verdictText } from "../trusted/kernel/verdict.ts";
import { printable } from "./terminal.ts";

/** As many leading digits as a double can tell apart. */
const LEADING_DIGITS = 17;

/** Works on the digits, since a count can be far beyond the range of a double. */
function log10(digits: string): number {
  return Math.log10(Number(digits.slice(0, LEADING_DIGITS))) + Math.max(digits.length - LEADING_DIGITS, 0);
}

function countLines({ count, decimal, type, guarantee, satisfiable, interval }: Result): string[] {
  const [, sign, numerator, denominator] = /^(-?)(\d+)(?:\/(\d+))?$/.exec(count!)!;
  const estimate = numerator === "0" ? "-inf" : +(log10(numerator) - log10(denominator ?? "1")).toFixed(10);
  const fraction = denominator !== undefined || type?.includes("w");
  const value = fraction ? `frac ${sign}${numerator}/${denominator ?? 1}` : `int ${count}`;
  const lines = [
    satisfiable ? "s SATISFIABLE" : "s UNSATISFIABLE",
    `c s type ${type}`,
    `c s ${sign ? "neg" : ""}log10-estimate ${estimate}`,
    `c s ${guarantee === "exact" ? "exact" : "approx"} arb ${value}`,
    ...fraction ? [`c o decimal ${decimal}`] : [],
  ];
  if (typeof guarantee !== "object") return lines;
  const { epsilon, delta } = guarantee;
  const chance = delta > 0 ? " with probability at least 1 - delta" : "";
  const claim = `the true count is in it${chance} (epsilon ${epsilon}, delta ${delta})`;
  return [...lines, `c o interval [${interval!.join(", ")}]: ${claim}`];
}

function remarks(result: Result): string[] {
  const { status, guarantee, reduced, witness, certificate, inputSha256, alternative } = result;
  const lines = [...result.notes, ...(result.trusted ?? []).map((text) => `trusted: ${text}`)];
  if (alternative !== undefined) lines.unshift(`the answer is that of the alternative ${alternative}`);
  for (const { checker, verdict, detail } of result.secondChecks ?? []) {
    lines.push(`${checker}: ${verdict}${detail ? ` (${detail})` : ""}`);
  }
  if (witness) {
    lines.push("node" in witness ? `witness node ${witness.node}` : `witness ${witness.assignment.join(" ")} 0`);
  }
  if (reduced) {
    lines.push(
      `reduced to ${reduced.variables} variables and ${reduced.clauses} clauses, with the factor ${reduced.factor}`,
    );
  }
  if (inputSha256 !== undefined) lines.push(`input SHA-256 ${inputSha256}`);
  if (status === "certified" || status === "rejected") lines.push(verdictText(result));
  if (status === "uncertified") lines.push(`uncertified${guarantee === "none" ? ", and without a guarantee" : ""}`);
  if (certificate !== undefined) {
    lines.push(`${reduced ? `reduced formula in ${certificate}/reduced.cnf, ` : ""}certificate in ${certificate}`);
  }
  return lines.map((text) => `c o ${printable(text)}`);
}

export function competitionLines(result: Result): string[] {
  const answer = result.count !== undefined ? countLines(result) : result.status === "limit" ? ["s UNKNOWN"] : [];
  return [...answer, ...remarks(result)];
}
