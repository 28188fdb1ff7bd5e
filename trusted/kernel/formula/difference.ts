import { type Problem, weightOf } from "./problem.ts";

/** The first part in which two problems differ, if there is one. */
export function differingPart(left: Problem, right: Problem): string | undefined {
  if (left.variables !== right.variables) return "number of variables";
  const { count, starts, literals } = left.clauses;
  const sameClauses = count === right.clauses.count && agree(starts, right.clauses.starts, count + 1) &&
    agree(literals, right.clauses.literals, starts[count]);
  if (!sameClauses) return "clauses";
  if (!agree(left.shown, right.shown, left.variables + 1)) return "shown variables";
  for (const literal of [...left.weights.keys(), ...right.weights.keys()]) {
    if (!weightOf(left, literal).equals(weightOf(right, literal))) return "weights";
  }
  return left.factor.equals(right.factor) ? undefined : "factor";
}

function agree(left: Int32Array | Uint8Array, right: Int32Array | Uint8Array, length: number): boolean {
  for (let i = 0; i < length; i++) if (left[i] !== right[i]) return false;
  return true;
}
