import { IntList } from "../../base/int_list.ts";
import { WideList } from "../../base/wide_list.ts";
import { type NodeKind, Nodes, SKOLEM, SUM } from "../formula/circuit.ts";
import type { Clauses, Problem } from "../formula/problem.ts";
import { MAX_NUMBER } from "../formula/scpog.ts";
import { type Assignment, CONFLICT, type Propagation, STUCK } from "../assignment.ts";
import { ClauseStore } from "../clause_store.ts";
import type { Scanner } from "../scanner.ts";

/** Where the steps come from, and so where a broken rule is rejected. */
export type ProofSource = Pick<Scanner, "file" | "reject" | "spend">;

/**
 * The clauses of a proof so far, and unit propagation over them. Input clauses are read from the problem, and defining
 * clauses from their node: only lemmas are stored. Identifiers ascend.
 */
export class Derivation {
  readonly nodes: Nodes;
  /** A marked lemma is structural: it follows from defining clauses alone. */
  readonly lemmas: ClauseStore;
  private readonly inputs: Clauses;
  private readonly assignment: Assignment;
  private lastId: number;
  /** By node: the identifier of its first defining clause. */
  private readonly firstIds = new WideList();
  private readonly definition = new IntList();

  constructor(problem: Problem, private readonly source: ProofSource) {
    this.nodes = new Nodes(problem.variables);
    this.lemmas = new ClauseStore(source);
    this.assignment = this.lemmas.assignment;
    this.inputs = problem.clauses;
    this.lastId = problem.clauses.count;
    this.assignment.reserve(problem.variables);
  }

  /** Adds a node and its defining clauses, from `id` on. */
  define(id: number, kind: NodeKind, args: IntList): void {
    this.claim(id, kind === SKOLEM ? 0 : args.size);
    this.firstIds.push(id);
    this.assignment.reserve(this.nodes.add(kind, args.items, args.size));
  }

  /** Adds an input clause that may be deleted like a lemma. */
  assume(id: number, clause: Int32Array): void {
    this.claim(id, 0);
    this.lemmas.add(id, clause);
  }

  /** Adds a lemma, which must follow from its hints. */
  derive(id: number, clause: IntList, hints: WideList, structural: boolean): void {
    this.claim(id, 0);
    this.requireImplied(clause, hints, structural);
    this.lemmas.add(id, clause.items, clause.size, structural);
  }

  /** With `clause` false, each hint in turn must be a unit, until one is a conflict. */
  requireImplied(clause: IntList, hints: WideList, structural: boolean): void {
    for (let i = 0; i < clause.size; i++) this.assignment.falsify(clause.items[i]);
    for (let i = 0; i < hints.size; i++) {
      const outcome = this.propagate(hints.items[i], structural);
      if (outcome === CONFLICT) return this.assignment.clear();
      if (outcome === STUCK) this.source.reject(`hint ${hints.items[i]} is neither a unit nor a conflict`);
    }
    this.source.reject("the hints reach no conflict");
  }

  /** How many words `renumber` passes over. */
  get words(): number {
    return this.lemmas.words + this.nodes.starts[this.nodes.count] + this.nodes.count;
  }

  /**
   * Drops each node `i` for which `later[i]` is 0, and renames the literals of all clauses. Those of a dropped node
   * become 0, which keeps their clauses from being used.
   */
  renumber(later: Int32Array, rename: (literal: number) => number): void {
    const { nodes, firstIds } = this;
    const { count, kinds, starts, args, variables } = nodes;
    let [kept, size] = [0, 0];
    for (let node = 0, start = 0, end; node < count; node++, start = end) {
      end = starts[node + 1];
      if (later[node] === 0) continue;
      for (let i = start; i < end; i++) args[size++] = rename(args[i]);
      kinds[kept] = kinds[node];
      firstIds.items[kept] = firstIds.items[node];
      starts[++kept] = size;
    }
    nodes.count = firstIds.size = kept;
    this.lemmas.rename(rename);
    this.assignment.revive(variables);
  }

  private claim(id: number, more: number): void {
    if (id <= this.lastId) {
      this.source.reject(`clause identifier ${id} is not above ${this.lastId}, the last one used`);
    }
    if (id + more > MAX_NUMBER) this.source.reject(`clause identifiers may not pass ${MAX_NUMBER}`);
    this.lastId = id + more;
  }

  private propagate(id: number, structural: boolean): Propagation {
    const { inputs, lemmas, assignment } = this;
    if (id <= inputs.count && id > 0) {
      if (structural) this.source.reject(`exclusion may not rest on input clause ${id}`);
      return assignment.propagate(inputs.literals, inputs.starts[id - 1], inputs.starts[id]);
    }
    const reference = lemmas.find(id);
    if (reference === 0) return this.propagateDefinition(id);
    if (structural && !lemmas.isMarked(reference)) {
      this.source.reject(`exclusion may not rest on clause ${id}, which is not structural`);
    }
    return assignment.propagate(lemmas.literals, reference, lemmas.end(reference));
  }

  /**
   * A product v has the clauses (v, -a1, ..., -an), (-v, a1), ..., (-v, an), and a sum the same with every sign turned.
   * A Skolem node has the one clause of a product without arguments.
   */
  private propagateDefinition(id: number): Propagation {
    const { kinds, starts, args, variables } = this.nodes;
    const node = this.firstIds.lastAtMost(id);
    if (node < 0) this.unknown(id);
    const start = starts[node];
    const size = kinds[node] === SKOLEM ? 0 : starts[node + 1] - start;
    if (id > this.firstIds.items[node] + size) this.unknown(id);
    const index = (id - this.firstIds.items[node]) | 0;
    const sign = kinds[node] === SUM ? -1 : 1;
    this.definition.reserve(size + 1);
    const clause = this.definition.items;
    if (index > 0) {
      clause[0] = -sign * (variables + 1 + node);
      clause[1] = sign * args[start + index - 1];
      return this.assignment.propagate(clause, 0, 2);
    }
    clause[size] = sign * (variables + 1 + node);
    for (let i = 0; i < size; i++) clause[i] = -sign * args[start + i];
    return this.assignment.propagate(clause, 0, size + 1);
  }

  private unknown(id: number): never {
    this.source.reject(`hint ${id} names a deleted or unknown clause`);
  }
}
