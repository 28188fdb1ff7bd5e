import { LimitError } from "../../trusted/base/errors.ts";
import type { IntList } from "../../trusted/base/int_list.ts";
import { WideList } from "../../trusted/base/wide_list.ts";
import { type NodeKind, PRODUCT, SKOLEM, SUM } from "../../trusted/kernel/formula/circuit.ts";
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import type { Literal } from "../sat/literal.ts";
import type { ClauseId, ProofLog } from "../sat/proof_log.ts";
import type { StepWriter } from "../scpog/step_writer.ts";
import { Numbering } from "./numbering.ts";
import { TUNING } from "./tuning.ts";

const { deletionsPerLine, idsPerDeletion } = TUNING;

/** A node of the circuit, as the positive literal of its extension variable. */
export type Node = Literal;

const MAX_ID = 2 ** 31 - 1;
const MAX_NODE = 2 ** 30 - 1;

/** What holds numbers of clauses and nodes, and can change them. */
export interface Renumberable {
  renumberClauses(keep: (id: ClauseId) => ClauseId): void;
  renumberNodes(keep: (node: Node) => Node): void;
}

/**
 * Writes SCPOG, numbering nodes and clauses without gaps. Literals are in the solver's encoding.
 *
 * A declaration's clauses start at the `nextId` read just before it. A product `p` has `p ∨ ¬a1 ∨ … ∨ ¬ak` and then
 * each `¬p ∨ ai`; a sum `s` has `¬s ∨ a ∨ b`, `s ∨ ¬a` and `s ∨ ¬b`; a Skolem node has its unit clause.
 */
export class ScpogWriter implements ProofLog {
  nextId: ClauseId;
  nextNode: Node;
  /** How many nodes have been declared. */
  nodes = 0;
  private readonly ids: Numbering;
  private readonly names: Numbering;
  private readonly literals = new WideList();
  private readonly hints = new WideList();
  private readonly forgotten = new WideList();
  private readonly dead = new WideList();

  /** The proof's numbers start after a gap of `skipped`. */
  constructor(problem: Problem, private readonly steps: StepWriter, skipped: number = 0) {
    this.nextId = problem.clauses.count + 1;
    this.nextNode = 2 * (problem.variables + 1);
    this.ids = new Numbering(problem.clauses.count);
    this.names = new Numbering(problem.variables);
    this.ids.skip(skipped);
    this.names.skip(skipped);
  }

  product(args: IntList): Node {
    this.hints.size = 0;
    return this.declare(PRODUCT, this.widened(args), args.size + 1);
  }

  skolem(literals: IntList): Node {
    this.hints.size = 0;
    return this.declare(SKOLEM, this.widened(literals), 1);
  }

  /** The hints refute `first ∧ second` by defining and structural clauses alone. */
  sum(first: Literal, second: Literal, hints: IntList): Node {
    const { literals } = this;
    literals.size = 0;
    literals.push(this.nameOf(first));
    literals.push(this.nameOf(second));
    this.widenedHints(hints);
    return this.declare(SUM, literals, 3);
  }

  derive(literals: IntList, hints: IntList): ClauseId {
    return this.addClause(literals, hints, false);
  }

  /** Adds a clause that follows from defining and structural clauses alone, and so may support a sum. */
  deriveStructural(literals: IntList, hints: IntList): ClauseId {
    return this.addClause(literals, hints, true);
  }

  forget(id: ClauseId): void {
    this.forgotten.push(this.ids.wide(id));
    if (!this.isDue(this.forgotten)) return;
    this.steps.deletion(this.forgotten);
    this.forgotten.size = 0;
  }

  /** Says that no step will use the node again, nor any clause that mentions it. The proof must expect deaths. */
  release(node: Node): void {
    this.dead.push(this.nameOf(node));
    if (!this.isDue(this.dead)) return;
    this.steps.deaths(this.dead);
    this.dead.size = 0;
  }

  /** Declares the root, or 0 for a formula without a model. It must come before the root's unit clause. */
  root(node: Node): void {
    this.steps.root(this.nameOf(node));
  }

  end(): void {
    this.steps.end();
  }

  /** Gives the numbers that are still in use small ones again. The proof does not change. */
  renumber(holder: Renumberable): void {
    this.nextId = this.ids.restart(this.nextId, (keep) => holder.renumberClauses(keep));
    const variable = this.nextNode >> 1;
    this.nextNode = 2 *
      this.names.restart(variable, (keep) => holder.renumberNodes((node) => 2 * keep(node >> 1) + (node & 1)));
  }

  /** A short proof writes such a list at once, so that a use too late shows in small tests and not only in long runs. */
  private isDue({ size }: WideList): boolean {
    return size >= deletionsPerLine || size >= this.ids.wide(this.nextId) / idsPerDeletion;
  }

  private addClause(literals: IntList, hints: IntList, isStructural: boolean): ClauseId {
    const id = this.claim(1);
    this.steps.lemma(this.ids.wide(id), this.widened(literals), this.widenedHints(hints), isStructural);
    return id;
  }

  private declare(kind: NodeKind, args: WideList, clauses: number): Node {
    const node = this.nextNode;
    if (node / 2 > MAX_NODE) throw new LimitError(`The circuit needs more than ${MAX_NODE} variables`);
    this.nextNode += 2;
    this.nodes++;
    this.steps.node(this.ids.wide(this.claim(clauses)), kind, this.nameOf(node), args, this.hints);
    return node;
  }

  private claim(clauses: number): ClauseId {
    const id = this.nextId;
    if (id + clauses > MAX_ID) throw new LimitError(`The proof needs more than ${MAX_ID} clauses`);
    this.nextId = id + clauses;
    return id;
  }

  private nameOf(literal: Literal): number {
    return this.names.wide(literal >> 1) * (1 - 2 * (literal & 1));
  }

  private widened({ items, size }: IntList): WideList {
    const { literals } = this;
    literals.size = 0;
    literals.reserve(size);
    for (let i = 0; i < size; i++) literals.items[i] = this.nameOf(items[i]);
    literals.size = size;
    return literals;
  }

  private widenedHints({ items, size }: IntList): WideList {
    const { hints, ids } = this;
    hints.size = 0;
    hints.reserve(size);
    for (let i = 0; i < size; i++) hints.items[i] = ids.wide(items[i]);
    hints.size = size;
    return hints;
  }
}
