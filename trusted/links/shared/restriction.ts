import { clauseAt, ClausesBuilder, isWeighted, type Problem, problemType } from "../../kernel/formula/problem.ts";
import { Rational } from "../../kernel/formula/rational.ts";

/** Some of a problem's variables and clauses. Both ascend, and the clauses mention no other variable. */
export interface Piece {
  readonly variables: readonly number[];
  /** Indices into the problem's clauses. */
  readonly clauses: readonly number[];
}

/**
 * A piece as a problem of its own, with the factor 1: its variables are renumbered from 1 in their order, and each
 * literal of the cube follows its clauses as a unit clause.
 */
export function restriction(problem: Problem, piece: Piece, cube: readonly number[] = []): Problem {
  const numbers = new Int32Array(problem.variables + 1);
  piece.variables.forEach((variable, index) => numbers[variable] = index + 1);
  const rename = (literal: number): number => literal < 0 ? -numbers[-literal] : numbers[literal];
  const builder = new ClausesBuilder();
  for (const index of piece.clauses) {
    for (const literal of clauseAt(problem.clauses, index)) builder.literal(rename(literal));
    builder.end();
  }
  for (const literal of cube) builder.add([rename(literal)]);
  const weights = new Map<number, Rational>();
  for (const [literal, weight] of problem.weights) if (rename(literal) !== 0) weights.set(rename(literal), weight);
  const shown = Uint8Array.from([0, ...piece.variables], (variable) => problem.shown[variable]);
  return {
    type: problemType({ weighted: isWeighted(problem.type), projected: shown.includes(0, 1) }),
    variables: piece.variables.length,
    clauses: builder.build(),
    shown,
    weights,
    factor: Rational.ONE,
  };
}

/** Sorts variables and clauses into pieces, given each variable's. A clause goes where its first variable is. */
export function piecesOf({ variables, clauses }: Problem, pieceOf: Int32Array, count: number): Piece[] {
  const pieces = Array.from({ length: count }, () => ({ variables: [] as number[], clauses: [] as number[] }));
  for (let variable = 1; variable <= variables; variable++) pieces[pieceOf[variable]].variables.push(variable);
  for (let index = 0; index < clauses.count; index++) {
    const clause = clauseAt(clauses, index);
    pieces[clause.length === 0 ? 0 : pieceOf[Math.abs(clause[0])]].clauses.push(index);
  }
  return pieces;
}
