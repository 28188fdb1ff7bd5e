import type { ByteSource } from "../../base/bytes.ts";
import type { Circuit } from "../shared/circuit.ts";
import { requirePlain } from "../shared/mice_systems.ts";
import type { Problem } from "../../kernel/formula/problem.ts";
import { Rational } from "../../kernel/formula/rational.ts";
import type { Link, LinkContext, Verdict } from "../../kernel/link.ts";
import { checkAnnotated } from "./annotated.ts";
import { checkTrace } from "./check_trace.ts";
import { Lines } from "./lines.ts";

export interface CheckedTrace {
  readonly verdict: Verdict;
  /** A Decision-DNNF with the problem's models. It is extracted from the proof when it is first read. */
  readonly circuit: Circuit;
}

/** Checks a proof of any system of the MICE family. A broken rule is a `Rejection`, a malformed file an `InputError`. */
export function checkMice(problem: Problem, proof: ByteSource, file: string): CheckedTrace {
  requirePlain(problem);
  const lines = new Lines(problem, proof, file);
  const { models, circuit: extract } = lines.system.endsWith("annotated") ? checkAnnotated(lines) : checkTrace(lines);
  let circuit: Circuit | undefined;
  return {
    verdict: {
      count: Rational.of(models).times(problem.factor),
      satisfiable: models > 0n,
      guarantee: "exact",
      trusted: [],
    },
    get circuit(): Circuit {
      return circuit ??= extract();
    },
  };
}

/** Settles a problem by the trace with the role `proof`. */
export function checkLink(problem: Problem, link: Link, context: LinkContext): CheckedTrace {
  return checkMice(problem, context.open("proof"), link.files.proof);
}
