import { z } from "zod";
import type { InputArtifact, SecondCheck, StageServices, ToolOutcome } from "../api/stage.ts";
import { lastLine } from "./programs.ts";

const MEGABYTE = 2 ** 20;

export const seconds = z.number().positive().default(600)
  .describe("Time for each call of the checker, after which its verdict is `undecided`");

/** CakeML programs take 8 GB or more unless told otherwise, and end cleanly when what they were given runs out. */
export function cakeSettings(memoryBytes: number): string[] {
  const free = Math.max(memoryBytes - Deno.memoryUsage().rss, 0) / MEGABYTE;
  return [
    `CML_HEAP_SIZE=${Math.ceil(Math.min(0.7 * free, 65536))}`,
    `CML_STACK_SIZE=${Math.ceil(Math.min(0.2 * free, 4096))}`,
  ];
}

/** The verified checkers exit with 0 whether they accept or reject, so any other end is no verdict. */
export function verdictOf(checker: string, outcome: ToolOutcome, acceptance: RegExp): SecondCheck {
  if (outcome.code === undefined) return { checker, verdict: "undecided", detail: "it ran out of time" };
  if (outcome.code !== 0) {
    return { checker, verdict: "undecided", detail: `exit code ${outcome.code}: ${lastLine(outcome)}` };
  }
  if (acceptance.test(outcome.output)) return { checker, verdict: "accepted" };
  return { checker, verdict: "rejected", detail: lastLine(outcome) };
}

export interface CakeChecker {
  readonly name: string;
  readonly path: string;
  /** The endings of a formula's and of its proof's name. */
  readonly suffixes: readonly [string, string];
  readonly acceptance: RegExp;
  readonly seconds: number;
}

/** Runs a CakeML checker on each of the certificate's proofs in its format. The worst verdict stands for all. */
export async function checkProofs(
  { name, path, suffixes, acceptance, seconds }: CakeChecker,
  certificate: InputArtifact,
  { tool, memoryBytes, progress }: Pick<StageServices, "tool" | "memoryBytes" | "progress">,
): Promise<SecondCheck> {
  const proofs = certificate.list().filter((file) => file.endsWith(suffixes[1]));
  if (proofs.length === 0) return { checker: name, verdict: "undecided", detail: `there is no ${suffixes[1]} file` };
  let worst: SecondCheck = { checker: name, verdict: "accepted" };
  for (const proof of proofs) {
    progress(proof);
    const formula = proof.slice(0, -suffixes[1].length) + suffixes[0];
    const command = [
      "env",
      ...cakeSettings(memoryBytes),
      path,
      certificate.file(formula).path,
      certificate.file(proof).path,
    ];
    const check = verdictOf(name, await tool(command, { seconds }), acceptance);
    if (check.verdict !== "accepted") worst = { ...check, detail: `${proof}: ${check.detail}` };
    if (check.verdict === "rejected") break;
  }
  return worst;
}
