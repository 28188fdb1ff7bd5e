import { clauseAt, type Problem } from "../../trusted/kernel/formula/problem.ts";
import { Connections } from "../../trusted/links/shared/residual.ts";
import { type Piece, piecesOf } from "../../trusted/links/shared/restriction.ts";
import { TUNING } from "./tuning.ts";

const { smallShare } = TUNING;

/** By variable: the same number for two variables exactly if a path of clauses joins them. */
function representatives({ variables, clauses }: Problem): Int32Array {
  const connections = new Connections(variables);
  const all = new Int32Array(variables + 1).map((_, variable) => variable);
  for (const variable of all) connections.isolate(variable);
  for (let index = 0; index < clauses.count; index++) {
    const clause = clauseAt(clauses, index);
    for (let i = 1; i < clause.length; i++) connections.link(Math.abs(clause[i]), Math.abs(clause[0]));
  }
  return all.map((variable) => connections.leaderOf(variable));
}

/**
 * Independent pieces: up to `most` large components, largest first, and then one piece with all else, if there is
 * any. Splitting each apart keeps one hard component from being solved again under every cube of another.
 */
export function independentPieces(problem: Problem, most: number): Piece[] {
  const roots = representatives(problem);
  const sizes = new Map<number, number>();
  for (let index = 0; index < problem.clauses.count; index++) {
    const clause = clauseAt(problem.clauses, index);
    if (clause.length > 1) sizes.set(roots[Math.abs(clause[0])], (sizes.get(roots[Math.abs(clause[0])]) ?? 0) + 1);
  }
  const ranked = [...sizes].sort((left, right) => right[1] - left[1]).slice(0, most);
  const large = ranked.filter(([, size]) => size >= smallShare * ranked[0][1]);
  const indices = new Map(large.map(([root], index) => [root, index]));
  return piecesOf(problem, roots.map((root) => indices.get(root) ?? large.length), large.length + 1)
    .filter((piece, index) => index === 0 || piece.variables.length > 0);
}
