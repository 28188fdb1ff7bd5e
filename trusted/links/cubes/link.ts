import type { Problem } from "../../kernel/formula/problem.ts";
import { Rational } from "../../kernel/formula/rational.ts";
import { restriction } from "../shared/restriction.ts";
import type { Link, LinkContext, LinkOutcome, Verdict } from "../../kernel/link.ts";
import { asRejection, Rejection } from "../../kernel/rejection.ts";
import { INPUT_FILE } from "../../kernel/manifest.ts";
import { Scanner } from "../../kernel/scanner.ts";
import { checkSplit } from "./split.ts";

/** The verdict on `problem` of the certificate whose input has the role `PART/input`. */
async function checkPart(problem: Problem, part: string, { files }: Link, context: LinkContext): Promise<Verdict> {
  const role = `${part}/${INPUT_FILE}`;
  // Each part lies deeper than its whole, so no certificate can rest on itself.
  if (!files[role]?.endsWith(`/${INPUT_FILE}`)) {
    throw new Rejection("this role must name the input of a certificate in a folder of its own", { file: role });
  }
  const outcome = await context.checkPart(files[role].slice(0, -INPUT_FILE.length - 1), problem).catch((error) => {
    const cause = asRejection(error);
    throw cause instanceof Rejection ? new Rejection(cause.message, { file: part }) : cause;
  });
  if ("verdict" in outcome) return outcome.verdict;
  throw new Rejection("the certificate of this cube gives no count", { file: part });
}

/**
 * Settles a problem by the split with the role `split`, and for its Nth open cube the certificate in the folder
 * `part-N`. The count is the factor times, for each component, the sum over its cubes.
 */
export async function checkLink(
  problem: Problem,
  link: Link,
  context: LinkContext,
): Promise<LinkOutcome> {
  const trusted = new Set<string>();
  let count = problem.factor;
  let satisfiable = true;
  let parts = 0;
  for (const component of checkSplit(problem, new Scanner(context.open("split"), link.files.split))) {
    let sum = Rational.ZERO;
    let hasModel = false;
    for (const cube of component.cubes) {
      const part = `part-${++parts}`;
      const verdict = await checkPart(restriction(problem, component, cube), part, link, context);
      if (verdict.guarantee !== "exact") throw new Rejection("the count of a cube must be exact", { file: part });
      sum = sum.plus(verdict.count);
      hasModel ||= verdict.satisfiable;
      for (const text of verdict.trusted) trusted.add(text);
    }
    count = count.times(sum);
    satisfiable &&= hasModel;
  }
  return { verdict: { count, satisfiable, guarantee: "exact", trusted: [...trusted] } };
}
