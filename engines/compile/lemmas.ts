import { IntList } from "../../trusted/base/int_list.ts";
import type { ClauseRef } from "../sat/clause_arena.ts";
import type { Literal } from "../sat/literal.ts";
import type { ClauseId } from "../sat/proof_log.ts";
import type { Propagator } from "../sat/propagator.ts";
import type { Resolver } from "../sat/resolver.ts";
import type { Cdcl } from "../sat/cdcl.ts";
import type { Component } from "./component.ts";
import * as entryLayout from "./component_cache.ts";
import type { ComponentCache } from "./component_cache.ts";
import { compileLoneClause } from "./lone_clause.ts";
import type { Node, ScpogWriter } from "./scpog_writer.ts";

const { CONTEXT, CONTEXT_SIZE, LEMMA, NODE } = entryLayout;

/**
 * Turns the search's branches into nodes and lemmas.
 *
 * A compiled component is a node that entails its clauses, and a lemma `node ∨ context` whose context is false on the
 * trail. Each `prove…` method is called while the trail is that of the branch in question, and those that finish a
 * component cache it and add it to the parts of its parent's open branch.
 */
export class Lemmas {
  /** For each open branch: the cache entries of its compiled parts. */
  readonly parts: IntList = new IntList();
  /** For each open branch: its decision, its other shown literals, and its Skolem node if it has one. */
  private readonly arguments = new IntList();
  /** For each open second branch: the context of the first one's lemma. */
  private readonly contexts = new IntList();
  private readonly list = new IntList();
  /** Nodes that the next lemma is the last to need. */
  private readonly spent = new IntList();
  private readonly propagator: Propagator;
  private readonly resolver: Resolver;

  constructor(private readonly writer: ScpogWriter, private readonly cache: ComponentCache, cdcl: Cdcl) {
    this.propagator = cdcl.propagator;
    this.resolver = cdcl.resolver;
  }

  /** Drops all open branches. */
  clear(): void {
    for (const argument of this.arguments.view()) {
      if (argument >= this.propagator.values.length) this.writer.release(argument);
    }
    this.parts.size = this.arguments.size = this.contexts.size = 0;
  }

  renumberNodes(keep: (node: Node) => Node): void {
    const { items, size } = this.arguments;
    for (let i = 0; i < size; i++) items[i] = keep(items[i]);
  }

  /** Notes the literals of a branch. The decision, unless 0, becomes the product's first argument. */
  openProduct(component: Component, decision: Literal, shown: IntList, hidden: IntList): void {
    component.argumentsStart = this.arguments.size;
    if (decision !== 0) this.arguments.push(decision);
    for (let i = 0; i < shown.size; i++) if (shown.items[i] !== decision) this.arguments.push(shown.items[i]);
    component.skolemUnit = hidden.size === 0 ? 0 : this.writer.nextId;
    if (hidden.size > 0) this.arguments.push(this.writer.skolem(hidden));
  }

  /** Declares the root, and proves its unit clause. */
  proveRoot(whole: Component): void {
    this.resolver.begin(1);
    const root = this.closeProduct(whole);
    this.writer.root(root);
    this.logLemma(root);
  }

  /** Finishes a component without shown variables. The Skolem node's defining clause is its lemma. */
  proveHidden(component: Component, model: IntList): void {
    const unit = this.writer.nextId;
    this.resolver.clause.clear();
    this.finish(component, this.writer.skolem(model), -unit);
  }

  proveLoneClause(component: Component, clause: { literals: Int32Array; id: ClauseId }): void {
    const { writer, resolver, propagator } = this;
    resolver.begin(propagator.level + 1);
    const first = writer.nextNode;
    const node = compileLoneClause(clause, propagator.values, { writer, resolver });
    for (let link = first; link < node; link += 2) this.spent.push(link);
    this.finish(component, node, this.logLemma(node));
  }

  /** Finishes a component whose only branch assumed nothing. */
  proveUndecided(component: Component): void {
    this.resolver.begin(this.propagator.level + 1);
    const product = this.closeProduct(component);
    this.finish(component, product, this.logLemma(product));
  }

  /** Proves `product ∨ ¬decision ∨ context`. */
  proveFirstBranch(component: Component): void {
    const { resolver, contexts } = this;
    resolver.begin(this.propagator.level);
    resolver.keep(component.decision ^ 1);
    component.firstImplication = this.writer.nextId + 1;
    component.firstProduct = this.closeProduct(component);
    component.firstLemma = this.logLemma(component.firstProduct);
    component.contextStart = contexts.size;
    for (let i = 1; i < resolver.clause.size; i++) contexts.push(resolver.clause.items[i]);
  }

  /** Finishes a component whose second branch has a conflict, or goes against the decision's unit clause. */
  proveOnlyBranch(component: Component, conflict: ClauseRef): void {
    const unit = this.propagator.unitIds[component.decision];
    this.beginAfterFirstBranch(component, 0);
    if (unit === 0) this.resolver.trace(conflict);
    else this.resolver.hints.push(unit);
    this.finishAfterFirstBranch(component, component.firstProduct);
  }

  /** Finishes a component with a sum. The second branch needs no lemma: the first one's implies its decision. */
  proveBothBranches(component: Component): void {
    const { writer, list } = this;
    const productDefinition = writer.nextId;
    const productSize = this.arguments.size - component.argumentsStart + this.parts.size - component.partsStart;
    const sumDefinition = productDefinition + 1 + productSize;
    this.beginAfterFirstBranch(component, sumDefinition + 1);
    const product = this.closeProduct(component);
    list.clear();
    list.push(component.firstImplication);
    list.push(productDefinition + 1);
    this.resolver.hints.push(sumDefinition + 2);
    this.spent.push(component.firstProduct);
    this.spent.push(product);
    this.finishAfterFirstBranch(component, writer.sum(component.firstProduct, product, list));
  }

  /** Starts a lemma whose first hints refute the first decision. `link`, unless 0, falsifies the first product. */
  private beginAfterFirstBranch(component: Component, link: ClauseId): void {
    const { resolver, contexts } = this;
    resolver.begin(this.propagator.level);
    resolver.skip(component.decision);
    for (let i = component.contextStart; i < contexts.size; i++) resolver.falsify(contexts.items[i]);
    contexts.size = component.contextStart;
    if (link !== 0) resolver.hints.push(link);
    resolver.hints.push(component.firstLemma);
  }

  private finishAfterFirstBranch(component: Component, node: Node): void {
    this.finish(component, node, this.logLemma(node));
    this.writer.forget(component.firstLemma);
  }

  private finish(component: Component, node: Node, signedLemma: ClauseId): void {
    this.parts.push(this.cache.add(component, node, signedLemma, this.resolver.clause));
  }

  /** Declares the open branch's product, and gives the resolver hints that make it true. */
  private closeProduct(component: Component): Node {
    const { resolver, list, parts } = this;
    const memory = this.cache.memory;
    const { items, size } = this.arguments;
    const literalsEnd = component.skolemUnit === 0 ? size : size - 1;
    list.clear();
    for (let i = component.argumentsStart; i < size; i++) list.push(items[i]);
    for (let i = component.argumentsStart; i < literalsEnd; i++) resolver.falsify(items[i] ^ 1);
    if (component.skolemUnit !== 0) {
      resolver.hints.push(component.skolemUnit);
      this.spent.push(items[literalsEnd]);
    }
    for (let i = component.partsStart; i < parts.size; i++) {
      const entry = parts.items[i];
      const end = entry + CONTEXT + memory[entry + CONTEXT_SIZE];
      for (let offset = entry + CONTEXT; offset < end; offset++) resolver.falsify(memory[offset]);
      resolver.hints.push(Math.abs(memory[entry + LEMMA]));
      list.push(memory[entry + NODE]);
    }
    this.arguments.size = component.argumentsStart;
    parts.size = component.partsStart;
    resolver.hints.push(this.writer.nextId);
    return this.writer.product(list);
  }

  /** Logs `node ∨` the resolver's clause. */
  private logLemma(node: Node): ClauseId {
    const { clause, hints } = this.resolver;
    clause.push(node);
    const id = this.writer.derive(clause, hints);
    clause.pop();
    while (this.spent.size > 0) this.writer.release(this.spent.pop());
    return id;
  }
}
