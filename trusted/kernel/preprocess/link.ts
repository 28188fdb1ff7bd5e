import type { Problem } from "../formula/problem.ts";
import type { Link, LinkContext, LinkOutcome } from "../link.ts";
import { Scanner } from "../scanner.ts";
import { Replay } from "./replay.ts";

/** Replays the link's `proof` and returns the problem that it leads to. */
export async function checkLink(problem: Problem, { files }: Link, context: LinkContext): Promise<LinkOutcome> {
  const proof = context.open("proof");
  if (context.needsCircuit) return (await import("../../queries/origins.ts")).replay(problem, proof, files.proof, true);
  const late = problem.weights.size > 0 ? await import("../../links/shared/weighting.ts") : undefined;
  return { problem: new Replay(problem, new Scanner(proof, files.proof), late?.Weighting).run().problem };
}
