import type { WideList } from "../../base/wide_list.ts";
import { PRODUCT, SUM } from "../../kernel/formula/circuit.ts";
import { type Circuit, circuitOf } from "../shared/circuit.ts";
import { clauseAt, ClausesBuilder, isTautology, type Problem } from "../../kernel/formula/problem.ts";
import { Rejection } from "../../kernel/rejection.ts";
import type { Scanner } from "../../kernel/scanner.ts";
import { Steps } from "../../kernel/scpog/steps.ts";
import { TextReader } from "../../kernel/scpog/text.ts";

/**
 * The steps of a CPOG proof. It has no Skolem nodes, may negate nodes, and shows reverse implication itself: it deletes
 * every clause but the root's, each with hints by which the others imply it.
 */
export class CpogSteps extends Steps {
  constructor(problem: Problem, private readonly scanner: Scanner) {
    super({ ...problem, clauses: new ClausesBuilder().build() }, scanner);
    for (let i = 0; i < problem.clauses.count; i++) {
      const clause = clauseAt(problem.clauses, i);
      this.derivation.assume(i + 1, clause);
      if (clause.length <= 1) this.facts.push(clause[0] ?? 0);
    }
  }

  /** Reads the whole proof. Arguments of the result may be negated nodes. */
  check(): Circuit {
    new CpogReader(this.scanner).read(this);
    const { lemmas, nodes } = this.derivation;
    const circuit = circuitOf(nodes, this.provedRoot());
    for (const id of circuit.root === 0 ? [] : lemmas.ids()) {
      const clause = lemmas.get(id)!;
      if (clause.length === 1 && clause[0] === circuit.root) continue;
      throw new Rejection(`clause ${id} is never deleted, so the circuit may not imply it`, { file: this.source.file });
    }
    return circuit;
  }

  impliedDeletion(id: number, hints: WideList): void {
    const { literals, derivation } = this;
    const clause = derivation.lemmas.get(id) ??
      this.source.reject(`clause ${id} cannot be deleted: it is no living lemma or input clause`);
    derivation.lemmas.delete(id);
    if (isTautology(clause)) return;
    literals.clear();
    for (const literal of clause) literals.push(literal);
    derivation.requireImplied(literals, hints, false);
  }

  protected override argumentFault(literal: number): string | undefined {
    return super.argumentFault(Math.abs(literal));
  }
}

class CpogReader extends TextReader {
  protected override addition(id: number, steps: CpogSteps): void {
    const scanner = this.source;
    if (scanner.accept("a")) this.lemma(id, false, steps);
    else if (scanner.accept("p")) this.node(id, PRODUCT, steps);
    else if (scanner.accept("s")) this.node(id, SUM, steps);
    else scanner.expected("a, p or s");
  }

  protected override comment(): void {
    this.source.skipLine();
  }

  protected override deletion(steps: CpogSteps): void {
    const { source: scanner, hints } = this;
    if (!scanner.accept("d") && !scanner.accept("dc")) scanner.expected("a clause identifier, r, d or c");
    const id = scanner.wide();
    scanner.list(hints);
    steps.impliedDeletion(id, hints);
  }
}
