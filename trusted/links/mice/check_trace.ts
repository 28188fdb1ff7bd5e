import type { Circuit } from "../shared/circuit.ts";
import { isTautology } from "../../kernel/formula/problem.ts";
import { type Claim, type Derivation, has, mentions } from "./claims.ts";
import { extractCircuit } from "./extract.ts";
import { type Lines, SEARCH_WORK } from "./lines.ts";
import { Rules } from "./rules.ts";
import { TraceReader } from "./trace.ts";

/** What a proof of any system of the family establishes. */
export interface Counted {
  readonly models: bigint;
  /** Builds a Decision-DNNF with the formula's models. */
  circuit(): Circuit;
}

/** Checks the rest of a MICE or MICE' trace. */
export function checkTrace(lines: Lines): Counted {
  const { claims } = new TraceReader(lines);
  const root = claims.findLast((claim) => isRoot(lines, claim)) ??
    lines.malformed("the trace ends without a claim about the whole formula; it may have been cut short");
  const derivation = derive(lines, claims);
  return {
    models: root.count << BigInt(lines.variables - root.component.variables.length),
    circuit: () => extractCircuit(lines.variables, derivation, root),
  };
}

/** The variables that it may leave out are in no clause but tautologies, so each doubles the count. */
function isRoot(lines: Lines, { component, assumption }: Claim): boolean {
  const isWhole = (clause: Int32Array): boolean => clause.every((literal) => mentions(component.variables, literal));
  return assumption.length === 0 &&
    lines.clauses.every((clause, index) => {
      lines.spend(SEARCH_WORK * (1 + clause.length));
      return has(component.clauses, index + 1) ? isWhole(clause) : isTautology(clause);
    });
}

/** Checks every claim. A claim may rest on a later line, as `sharptrace_checker` allows, but never on itself. */
function derive(lines: Lines, claims: readonly Claim[]): Derivation {
  const rules = new Rules(lines);
  const derivation = new Map<Claim, readonly Claim[]>();
  /** The claims on the path from the one at hand to the top of the stack, with their premises. */
  const waiting = new Map<Claim, readonly Claim[]>();
  for (const stack = claims.toReversed(); stack.length > 0;) {
    const claim = stack.at(-1)!;
    if (waiting.has(claim)) {
      derivation.set(claim, waiting.get(claim)!);
      waiting.delete(claim);
    }
    if (derivation.has(claim)) {
      stack.pop();
      continue;
    }
    const premises = rules.premisesOf(claim);
    waiting.set(claim, premises);
    for (const premise of premises) {
      if (waiting.has(premise)) {
        lines.malformedAt(
          claim.line,
          `the trace is cyclic: this claim rests on line ${premise.line}, which rests on it`,
        );
      }
      stack.push(premise);
    }
  }
  return derivation;
}
