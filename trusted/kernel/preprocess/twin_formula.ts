import { IntList } from "../../base/int_list.ts";
import { type Clauses, ClausesBuilder, type Problem } from "../formula/problem.ts";
import { CONFLICT, type Propagation, STUCK } from "../assignment.ts";
import { ClauseStore } from "../clause_store.ts";
import type { Scanner } from "../scanner.ts";

/** The work of copying a literal and assuming it. */
export const COPY_WORK = 4;

/**
 * The current clauses F, and what hints may use beside them: a copy of F, the selector clauses, and lemmas.
 *
 * Of n variables, v has the copy n + v and the selector 2n + v. After the m input clauses, id m + v names the clause
 * "the selector and v imply the copy of v". A negative hint is a clause's mirror image, with variables and copies
 * swapped. Every lemma follows from F, its mirror image, the selector clauses and the selectors of tied variables.
 */
export class TwinFormula {
  /** The variables whose selectors the lemmas take for granted. */
  readonly tied = new Set<number>();
  /** Lemmas are its marked clauses. */
  private readonly store: ClauseStore;
  private readonly lemmas = new IntList();
  private readonly variables: number;
  private readonly inputClauses: number;
  private lastId: number;
  /** At `variables + literal`: how many clauses of F have the literal. */
  private readonly occurrences: Int32Array;
  /** Whether the literals assumed false include two opposite ones. */
  private contradictory = false;
  private readonly hints = new IntList();
  private readonly image = new IntList();

  constructor({ variables, clauses }: Problem, private readonly scanner: Scanner) {
    this.variables = variables;
    this.inputClauses = clauses.count;
    this.lastId = clauses.count + variables;
    this.store = ClauseStore.of(clauses, scanner);
    this.store.assignment.reserve(3 * variables);
    this.occurrences = new Int32Array(2 * variables + 1);
    for (let i = 0; i < clauses.starts[clauses.count]; i++) this.occurrences[variables + clauses.literals[i]]++;
  }

  /** Assumes that a literal is false, until `refute` ends. */
  falsify(literal: number): void {
    const { assignment } = this.store;
    this.contradictory ||= assignment.isFalse(-literal);
    assignment.falsify(literal);
  }

  /** Reads hints, and rejects unless unit propagation over them refutes what is assumed. Then assumes nothing. */
  refute(claim: string): void {
    const { hints, scanner } = this;
    scanner.list(hints);
    for (let i = 0; !this.contradictory; i++) {
      if (i === hints.size) scanner.reject(`${claim}: the hints reach no conflict`);
      const outcome = this.follow(hints.items[i]);
      if (outcome === STUCK) scanner.reject(`${claim}: hint ${hints.items[i]} is neither a unit nor a conflict`);
      this.contradictory = outcome === CONFLICT;
    }
    this.contradictory = false;
    this.store.assignment.clear();
  }

  /** Stores a clause of F or a lemma, which the caller has proved. */
  add(id: number, literals: IntList, isLemma: boolean): void {
    if (id !== ++this.lastId) this.scanner.reject(`the next id is ${this.lastId}, not ${id}`);
    this.store.add(id, literals.items, literals.size, isLemma);
    if (isLemma) this.lemmas.push(id);
    else for (let i = 0; i < literals.size; i++) this.occurrences[this.variables + literals.items[i]]++;
  }

  /** Copies the literals of a clause of F. */
  read(id: number, literals: IntList): void {
    const { store } = this;
    const start = store.find(id);
    if (start === 0 || store.isMarked(start)) this.scanner.reject(`${id} is not a clause of the formula`);
    this.scanner.spend(COPY_WORK * (store.end(start) - start));
    literals.clear();
    for (let i = start, end = store.end(start); i < end; i++) literals.push(store.literals[i]);
  }

  /** Takes a clause out of F and copies its literals. Lemmas and ties go too, since they may rest on it. */
  remove(id: number, literals: IntList): void {
    this.dropLemmas();
    this.read(id, literals);
    this.store.delete(id);
    for (let i = 0; i < literals.size; i++) this.occurrences[this.variables + literals.items[i]]--;
  }

  dropLemmas(): void {
    while (this.lemmas.size > 0) this.store.delete(this.lemmas.pop());
    if (this.tied.size > 0) this.tied.clear();
  }

  /** How many clauses of F have this literal. */
  count(literal: number): number {
    return this.occurrences[this.variables + literal];
  }

  /** F, oldest clause first. */
  clauses(): Clauses {
    const { store } = this;
    const builder = new ClausesBuilder();
    for (const id of store.ids()) if (!store.isMarked(store.find(id))) builder.add(store.get(id)!);
    return builder.build();
  }

  private follow(hint: number): Propagation {
    const { store, image, variables } = this;
    const id = Math.abs(hint);
    const start = store.find(id);
    if (start !== 0 && hint > 0) return store.assignment.propagate(store.literals, start, store.end(start));
    const selected = id - this.inputClauses;
    image.clear();
    if (start !== 0) {
      this.scanner.spend(COPY_WORK * (store.end(start) - start));
      for (let i = start, end = store.end(start); i < end; i++) image.push(store.literals[i]);
    } else if (selected >= 1 && selected <= variables) {
      image.push(-2 * variables - selected);
      image.push(-selected);
      image.push(variables + selected);
    } else this.scanner.reject(`hint ${hint} names a deleted or unknown clause`);
    for (let i = 0; hint < 0 && i < image.size; i++) {
      const variable = Math.abs(image.items[i]);
      const shift = variable <= variables ? variables : variable <= 2 * variables ? -variables : 0;
      image.items[i] += image.items[i] < 0 ? -shift : shift;
    }
    return store.assignment.propagate(image.items, 0, image.size);
  }
}
