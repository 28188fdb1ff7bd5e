import { grown, IntList } from "../../trusted/base/int_list.ts";
import type { Clauses } from "../../trusted/kernel/formula/problem.ts";
import { fromDimacs, type Literal, toDimacs, type Variable } from "../sat/literal.ts";
import type { ClauseId } from "../sat/proof_log.ts";

/** Where a clause's literals start in `ClauseSet.literals`. Later clauses have larger ones, and larger ids. */
export type Clause = number;
export const NONE: Clause = 0;

// A clause's header stands just before its literals.
const END = -1;
const ID = -2;
/** One bit for each variable, modulo 32. */
const SIGNATURE = -3;
const REMOVED = -4;
const HEADER = 4;

/** Clauses with lists of their occurrences. A clause never changes or moves, and stays readable after its removal. */
export class ClauseSet {
  /** Replaced when it grows, so read it again after a clause is added. */
  literals: Int32Array;
  /** By literal: how many living clauses have it. */
  readonly counts: Int32Array;
  /** By variable: the value of `changes` when a clause with it last came or went. */
  readonly changedAt: Int32Array;
  /** By literal: scratch space that each user leaves at 0. */
  readonly marks: Int32Array;
  changes = 1;
  clauseCount = 0;
  literalCount = 0;
  /** Work done so far, in units of about one clause visited. Budgets are stated in it, so runs are repeatable. */
  ticks = 0;
  /** By literal, ascending. They hold removed clauses too, until `occurrences` is asked for them. */
  private readonly lists: Clause[][] = [];
  private used = 0;
  private readonly living: Clause[] = [];

  /** The clauses get the ids 1, 2, ... */
  constructor(readonly variables: number, { count, starts, literals }: Clauses) {
    this.literals = new Int32Array(2 * (starts[count] + HEADER * count) + 64);
    this.counts = new Int32Array(2 * variables + 2);
    this.marks = new Int32Array(2 * variables + 2);
    this.changedAt = new Int32Array(variables + 1);
    for (let literal = 0; literal < 2 * variables + 2; literal++) this.lists.push([]);
    const clause = new IntList();
    for (let index = 0; index < count; index++) {
      clause.clear();
      for (let i = starts[index]; i < starts[index + 1]; i++) clause.push(fromDimacs(literals[i]));
      this.insert(clause, index + 1);
    }
  }

  end(clause: Clause): number {
    return this.literals[clause + END];
  }

  size(clause: Clause): number {
    return this.literals[clause + END] - clause;
  }

  id(clause: Clause): ClauseId {
    return this.literals[clause + ID];
  }

  signature(clause: Clause): number {
    return this.literals[clause + SIGNATURE];
  }

  isRemoved(clause: Clause): boolean {
    return this.literals[clause + REMOVED] !== 0;
  }

  /** The other literal of a binary clause. */
  other(clause: Clause, literal: Literal): Literal {
    return this.literals[clause] ^ this.literals[clause + 1] ^ literal;
  }

  /** How many living clauses have the variable. */
  degree(variable: Variable): number {
    return this.counts[2 * variable] + this.counts[2 * variable + 1];
  }

  /** The living clauses with a literal. Additions extend the list in place, and the next call may shorten it. */
  occurrences(literal: Literal): readonly Clause[] {
    const list = this.lists[literal];
    this.ticks += list.length + 1;
    return list.length === this.counts[literal] ? list : this.dropRemoved(list);
  }

  /** The living clauses, oldest first, in a list like that of `occurrences`. */
  all(): readonly Clause[] {
    this.ticks += this.living.length;
    return this.living.length === this.clauseCount ? this.living : this.dropRemoved(this.living);
  }

  /** The variables that living clauses mention, ascending. */
  activeVariables(): Variable[] {
    const active: Variable[] = [];
    this.ticks += this.variables >> 2;
    for (let variable = 1; variable <= this.variables; variable++) if (this.degree(variable) > 0) active.push(variable);
    return active;
  }

  /** Fills a list with a clause's literals, but for one. */
  copy(clause: Clause, list: IntList, except: Literal = 0): IntList {
    const { literals } = this;
    list.clear();
    this.ticks += this.size(clause) >> 3;
    for (let i = clause, end = this.end(clause); i < end; i++) if (literals[i] !== except) list.push(literals[i]);
    return list;
  }

  /** Fills a list with the resolvent on a literal of the first clause. Returns false if that is a tautology. */
  resolve(first: Clause, second: Clause, pivot: Literal, resolvent: IntList): boolean {
    const { marks, literals } = this;
    const size = this.copy(first, resolvent, pivot).size;
    const end = this.end(second);
    for (let i = 0; i < size; i++) marks[resolvent.items[i]] = 1;
    let position = second;
    for (; position < end && marks[literals[position] ^ 1] === 0; position++) {
      if (marks[literals[position]] === 0 && literals[position] !== (pivot ^ 1)) resolvent.push(literals[position]);
    }
    for (let i = 0; i < size; i++) marks[resolvent.items[i]] = 0;
    this.ticks += 1 + (size >> 1) + ((end - second) >> 3);
    return position === end;
  }

  toClauses(): Clauses {
    const starts = new Int32Array(this.clauseCount + 1);
    const literals = new Int32Array(this.literalCount);
    let count = 0;
    let size = 0;
    for (const clause of this.all()) {
      for (let i = clause, end = this.end(clause); i < end; i++) literals[size++] = toDimacs(this.literals[i]);
      starts[++count] = size;
    }
    return { count, starts, literals };
  }

  protected insert({ items, size }: IntList, id: ClauseId): Clause {
    const clause = this.used + HEADER;
    this.used = clause + size;
    if (this.used > this.literals.length) this.literals = grown(this.literals, this.used);
    const { literals, counts, lists, changedAt } = this;
    const now = ++this.changes;
    let signature = 0;
    for (let i = 0; i < size; i++) {
      const literal = literals[clause + i] = items[i];
      signature |= 1 << (literal >> 1);
      counts[literal]++;
      lists[literal].push(clause);
      changedAt[literal >> 1] = now;
    }
    literals[clause + END] = clause + size;
    literals[clause + ID] = id;
    literals[clause + SIGNATURE] = signature;
    this.living.push(clause);
    this.clauseCount++;
    this.literalCount += size;
    this.ticks += 4 * size;
    return clause;
  }

  protected erase(clause: Clause): void {
    const { literals, counts, changedAt } = this;
    const now = ++this.changes;
    const end = this.end(clause);
    literals[clause + REMOVED] = 1;
    for (let i = clause; i < end; i++) {
      counts[literals[i]]--;
      changedAt[literals[i] >> 1] = now;
    }
    this.clauseCount--;
    this.literalCount -= end - clause;
  }

  private dropRemoved(list: Clause[]): Clause[] {
    const { literals } = this;
    let kept = 0;
    for (let i = 0; i < list.length; i++) if (literals[list[i] + REMOVED] === 0) list[kept++] = list[i];
    while (list.length > kept) list.pop();
    return list;
  }
}
