import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import { fromDimacs, type Variable } from "../sat/literal.ts";
import { BitLists } from "./bit_lists.ts";

/**
 * The input clauses, arranged for analysis on bit sets. Each variable and each long clause has a position in one set,
 * the variables' words first, and in breadth-first order so that neighbours share words.
 *
 * A binary clause has no position. Once propagation is complete, it is left exactly if both its variables are.
 */
export class Incidence {
  /** Clause `i`, which proofs call `i + 1`, is `literals[starts[i] .. starts[i + 1])`. */
  readonly starts: Int32Array;
  readonly literals: Int32Array;
  /** The clauses that hold a literal `l` are `occurrences[occurrenceStarts[l] .. occurrenceStarts[l + 1])`. */
  readonly occurrences: Int32Array;
  readonly occurrenceStarts: Int32Array;
  readonly variableWords: number;
  readonly words: number;
  /** By variable. */
  readonly positions: Int32Array;
  /** By position: its variable or its clause. */
  readonly members: Int32Array;
  /** The positions of the shown variables. */
  readonly shownWords: Int32Array;
  /** By literal: its long clauses, and the variables that share a binary clause with it. */
  readonly longClauses: BitLists;
  readonly partners: BitLists;
  /** By a variable's position: the long clauses of both its literals. */
  readonly clausesAround: BitLists;
  /** By position: a variable's partners, or a clause's variables. */
  readonly variablesAround: BitLists;
  readonly binariesPerVariable: number;

  constructor({ clauses, variables, shown }: Problem) {
    const starts = this.starts = clauses.starts;
    const literals = this.literals = clauses.literals.subarray(0, starts[clauses.count]).map(fromDimacs);
    const firsts = this.occurrenceStarts = new Int32Array(2 * variables + 3);
    const occurrences = this.occurrences = new Int32Array(literals.length);
    for (let i = 0; i < literals.length; i++) firsts[literals[i]]++;
    for (let literal = 1; literal < firsts.length; literal++) firsts[literal] += firsts[literal - 1];
    let [long, binary] = [0, 0];
    for (let clause = clauses.count - 1; clause >= 0; clause--) {
      for (let i = starts[clause]; i < starts[clause + 1]; i++) occurrences[--firsts[literals[i]]] = clause;
      if (this.sizeOf(clause) > 2) long++;
      else binary++;
    }
    this.binariesPerVariable = binary / Math.max(variables, 1);
    this.variableWords = (variables + 31) >> 5;
    this.words = this.variableWords + ((long + 31) >> 5);
    this.positions = new Int32Array(variables + 1).fill(-1);
    const members = this.members = new Int32Array(32 * this.variableWords + long);
    const clausePositions = this.number(variables, clauses.count);
    this.shownWords = new Int32Array(this.variableWords);
    for (let position = 0; position < variables; position++) {
      this.shownWords[position >> 5] |= shown[members[position]] << position;
    }

    type Visit = (literal: number, position: number) => void;
    const eachInLongClause = (visit: Visit): void => {
      for (let position = 32 * this.variableWords; position < members.length; position++) {
        for (let i = starts[members[position]]; i < starts[members[position] + 1]; i++) visit(literals[i], position);
      }
    };
    /** Visits a variable's position with the other literal of each binary clause, or with 0 and a long clause. */
    const eachOccurrence = (visit: (partner: number, position: number, clause: number) => void): void => {
      for (let position = 0; position < variables; position++) {
        const variable = members[position];
        for (let i = firsts[2 * variable]; i < firsts[2 * variable + 2]; i++) {
          visit(this.partnerIn(occurrences[i], variable), position, occurrences[i]);
        }
      }
    };
    const { positions } = this;
    this.longClauses = new BitLists(2 * variables + 2, eachInLongClause);
    this.clausesAround = new BitLists(
      variables,
      (add) => eachInLongClause((literal, position) => add(positions[literal >> 1], position)),
    );
    this.partners = new BitLists(2 * variables + 2, (add) =>
      eachOccurrence((partner, position) => {
        if (partner !== 0) add(partner, position);
      }));
    this.variablesAround = new BitLists(members.length, (add) =>
      eachOccurrence((partner, position, clause) => {
        if (partner !== 0) add(positions[partner >> 1], position);
        else if (clausePositions[clause] !== 0) add(clausePositions[clause], position);
      }));
  }

  sizeOf(clause: number): number {
    return this.starts[clause + 1] - this.starts[clause];
  }

  literalsOf(clause: number): Int32Array {
    return this.literals.subarray(this.starts[clause], this.starts[clause + 1]);
  }

  /** The literal of a binary clause that is not of this variable, or 0 if the clause is not binary. */
  partnerIn(clause: number, variable: Variable): number {
    if (this.sizeOf(clause) !== 2) return 0;
    const first = this.literals[this.starts[clause]];
    return first >> 1 === variable ? this.literals[this.starts[clause] + 1] : first;
  }

  /** Fills `positions` and `members`. Returns by clause its position, or 0. */
  private number(variables: number, clauses: number): Int32Array {
    const { positions, members, starts, literals, occurrences, occurrenceStarts } = this;
    const clausePositions = new Int32Array(clauses);
    let nextClause = 32 * this.variableWords;
    for (let seed = 1, head = 0, size = 0; seed <= variables; seed++) {
      if (positions[seed] < 0) members[positions[seed] = size++] = seed;
      for (; head < size; head++) {
        for (let h = occurrenceStarts[2 * members[head]]; h < occurrenceStarts[2 * members[head] + 2]; h++) {
          const clause = occurrences[h];
          if (clausePositions[clause] !== 0) continue;
          if (this.sizeOf(clause) > 2) members[clausePositions[clause] = nextClause++] = clause;
          for (let i = starts[clause]; i < starts[clause + 1]; i++) {
            if (positions[literals[i] >> 1] < 0) members[positions[literals[i] >> 1] = size++] = literals[i] >> 1;
          }
        }
      }
    }
    return clausePositions;
  }
}
