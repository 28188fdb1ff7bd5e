import type { Problem } from "./formula/problem.ts";
import type { Link, LinkContext, LinkModule, LinkOutcome } from "./link.ts";
import { Rejection } from "./rejection.ts";

/** By kind of link, its checker. Nobody can add one from outside. */
const CHECKERS: Readonly<Record<string, () => Promise<LinkModule>>> = {
  approx: () => import("../links/approx/link.ts"),
  cpog: () => import("../links/cpog/link.ts"),
  cubes: () => import("../links/cubes/link.ts"),
  linear: () => import("../links/linear/link.ts"),
  mice: () => import("../links/mice/link.ts"),
  preprocess: () => import("./preprocess/link.ts"),
  scpog: () => import("./scpog/link.ts"),
  tables: () => import("../links/tables/link.ts"),
  xlrup: () => import("../links/xlrup/link.ts"),
};

export function hasChecker(kind: string): boolean {
  return Object.hasOwn(CHECKERS, kind);
}

export function checkerOf(kind: string): Promise<LinkModule> {
  if (hasChecker(kind)) return CHECKERS[kind]();
  throw new Rejection(`there is no checker for links of the kind ${JSON.stringify(kind)}`);
}

/** Checks links one after the other, each against the problem that the links before it have led to. */
export class Chain {
  /** What each link's checker returned. */
  readonly outcomes: LinkOutcome[] = [];

  constructor(private readonly start: Problem) {}

  /** Where the chain stands. A problem here has the count and satisfiability of the first one. */
  get outcome(): LinkOutcome {
    return this.outcomes.at(-1) ?? { problem: this.start };
  }

  async add(link: Link, context: LinkContext): Promise<void> {
    const { outcome } = this;
    if ("verdict" in outcome) throw new Rejection(`a ${link.kind} link follows the one that gave the count`);
    if ("constraints" in outcome.problem && link.kind !== "linear") {
      throw new Rejection(`a ${link.kind} link cannot speak of linear constraints`);
    }
    const { checkLink } = await checkerOf(link.kind);
    this.outcomes.push(await checkLink(outcome.problem, link, context));
  }
}
