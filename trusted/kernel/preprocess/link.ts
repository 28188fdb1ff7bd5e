import type { Problem } from "../formula/problem.ts";
import type { Link, LinkContext } from "../link.ts";
import { type Reduction, replay } from "./replay.ts";

/** Replays the link's `proof` and returns the problem that it leads to. */
export function checkLink(problem: Problem, link: Link, context: LinkContext): Reduction {
  return replay(problem, context.open("proof"), link.files.proof, context.needsCircuit);
}
