import { IntList } from "../../base/int_list.ts";
import type { WideList } from "../../base/wide_list.ts";
import { type NodeKind, SKOLEM, SUM } from "../formula/circuit.ts";
import { clauseAt, type Problem } from "../formula/problem.ts";
import type { StepHandler } from "../formula/scpog.ts";
import { Rejection } from "../rejection.ts";
import { Derivation, type ProofSource } from "./derivation.ts";
import { Names, UNKNOWN } from "./names.ts";

/** Checks the steps of a SCPOG proof: that sums are exclusive, and that the formula implies the root. It keeps all nodes. */
export class Steps implements StepHandler {
  readonly derivation: Derivation;
  readonly names: Names;
  /** Those of the latest step, in the checker's numbers. */
  protected readonly literals = new IntList();
  /** The literal of each lemma that is a unit, and 0 for each that is empty. */
  protected readonly facts = new IntList();
  private rootName: number | undefined;

  constructor(protected readonly problem: Problem, protected readonly source: ProofSource) {
    this.derivation = new Derivation(problem, source);
    this.names = new Names(problem.variables);
  }

  expectDeaths(): void {}

  deaths(_names: WideList): void {}

  root(name: number): void {
    if (this.rootName !== undefined) this.source.reject("the root is declared twice");
    this.rootName = name;
  }

  deletion({ items, size }: WideList): void {
    const { lemmas } = this.derivation;
    for (let i = 0; i < size; i++) {
      const reference = lemmas.find(items[i]);
      if (reference === 0 || lemmas.isMarked(reference)) {
        this.source.reject(`clause ${items[i]} cannot be deleted: it is no living forward clause`);
      }
      lemmas.delete(items[i]);
    }
  }

  lemma(id: number, written: WideList, hints: WideList, isStructural: boolean): void {
    const literals = this.rename(written);
    this.derivation.derive(id, literals, hints, isStructural);
    if (literals.size <= 1) this.facts.push(literals.size === 0 ? 0 : literals.items[0]);
  }

  node(id: number, kind: NodeKind, name: number, args: WideList, hints: WideList): void {
    const { source, names } = this;
    if (!names.isInOrder(name) && (name <= 0 || names.variableOf(name) !== UNKNOWN)) {
      source.reject(`node ${name} is not a new variable`);
    }
    const literals = this.rename(args);
    for (let i = 0; i < literals.size; i++) {
      const fault = kind === SKOLEM ? this.skolemFault(literals.items[i]) : this.argumentFault(literals.items[i]);
      if (fault !== undefined) source.reject(`node ${name} has ${fault}`);
    }
    if (kind === SUM) {
      negate(literals);
      this.derivation.requireImplied(literals, hints, true);
      negate(literals);
    }
    this.derivation.define(id, kind, literals);
    names.add(name);
  }

  /** After the last step: the root as an argument, or 0 if the formula has no model. */
  provedRoot(): number {
    const place = { file: this.source.file };
    if (this.rootName === undefined) throw new Rejection("no root is declared", place);
    const name = Math.abs(this.rootName);
    const variable = this.livingVariable(name);
    if (variable === UNKNOWN) throw new Rejection(`root ${name} is not a declared node`, place);
    const root = Math.sign(this.rootName) * variable;
    const fault = root === 0 ? undefined : this.argumentFault(root);
    if (fault !== undefined) throw new Rejection(`the root declaration has ${fault}`, place);
    if (this.facts.view().includes(root) || this.isGiven(root)) return root;
    throw new Rejection(root === 0 ? "the empty clause is never derived" : "the root is never derived", place);
  }

  protected livingVariable(name: number): number {
    return this.names.variableOf(name);
  }

  protected undeclared(name: number): never {
    this.source.reject(`variable ${name} is not declared`);
  }

  protected argumentFault(literal: number): string | undefined {
    const variable = Math.abs(literal);
    if (variable > this.problem.variables) {
      return literal > 0 ? undefined : `the negation of node ${this.names.nameOf(variable)} as an argument`;
    }
    if (this.problem.shown[variable]) return undefined;
    return variable === 0 ? "0 as an argument" : `hidden variable ${variable} outside a Skolem node`;
  }

  private skolemFault(literal: number): string | undefined {
    const variable = Math.abs(literal);
    if (variable <= this.problem.variables && !this.problem.shown[variable]) return undefined;
    return `${this.names.nameOf(variable)} as an argument, but a Skolem node holds only hidden variables`;
  }

  /** Turns the proof's literals into the checker's. */
  private rename({ items, size }: WideList): IntList {
    const { literals, problem: { variables } } = this;
    literals.size = 0;
    literals.reserve(size);
    for (let i = 0; i < size; i++) {
      const name = Math.abs(items[i]);
      if (name <= variables) literals.items[i] = items[i];
      else {
        const variable = this.livingVariable(name);
        if (variable === UNKNOWN) this.undeclared(name);
        literals.items[i] = items[i] < 0 ? -variable : variable;
      }
    }
    literals.size = size;
    return literals;
  }

  /** Whether the root's unit clause (for 0, the empty clause) is a defining clause or an input clause. */
  private isGiven(root: number): boolean {
    const { kinds, starts, variables } = this.derivation.nodes;
    const node = root - variables - 1;
    if (node >= 0) return kinds[node] === SKOLEM || starts[node] === starts[node + 1];
    for (let i = 0; i < this.problem.clauses.count; i++) {
      const clause = clauseAt(this.problem.clauses, i);
      if (clause.length <= 1 && (clause[0] ?? 0) === root) return true;
    }
    return false;
  }
}

function negate({ items, size }: IntList): void {
  for (let i = 0; i < size; i++) items[i] = -items[i];
}
