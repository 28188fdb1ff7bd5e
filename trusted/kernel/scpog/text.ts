import { WideList } from "../../base/wide_list.ts";
import { type NodeKind, PRODUCT, SKOLEM, SUM } from "../formula/circuit.ts";
import { DEATHS_HEADER, DEATHS_LINE, type StepHandler } from "../formula/scpog.ts";
import type { Scanner } from "../scanner.ts";

const COMMENT = "c".charCodeAt(0);

/** Reads the lines of a SCPOG proof as steps. */
export class TextReader {
  protected readonly literals = new WideList();
  protected readonly hints = new WideList();
  private hasDeaths = false;

  constructor(readonly source: Scanner) {}

  read(steps: StepHandler): void {
    const scanner = this.source;
    while (scanner.nextLine()) {
      if (scanner.atInt()) this.addition(scanner.wide(), steps);
      else if (scanner.peek() === COMMENT) this.comment(steps);
      else if (scanner.accept("r")) steps.root(scanner.wide());
      else this.deletion(steps);
    }
  }

  protected addition(id: number, steps: StepHandler): void {
    const scanner = this.source;
    if (scanner.accept("a")) this.lemma(id, false, steps);
    else if (scanner.accept("p")) this.node(id, PRODUCT, steps);
    else if (scanner.accept("s")) this.node(id, SUM, steps);
    else if (scanner.accept("t")) this.node(id, SKOLEM, steps);
    else if (scanner.accept("as")) this.lemma(id, true, steps);
    else scanner.expected("a, as, p, s or t");
  }

  protected comment(steps: StepHandler): void {
    const scanner = this.source;
    const isWord = scanner.accept("c");
    if (isWord && scanner.line === 1 && scanner.accept(DEATHS_HEADER)) {
      this.hasDeaths = true;
      steps.expectDeaths();
    } else if (isWord && this.hasDeaths && scanner.accept(DEATHS_LINE)) {
      scanner.list(this.literals);
      steps.deaths(this.literals);
    } else scanner.skipLine();
  }

  protected deletion(steps: StepHandler): void {
    if (!this.source.accept("D")) this.source.expected("a clause identifier, r, D or c");
    this.source.list(this.hints);
    steps.deletion(this.hints);
  }

  protected lemma(id: number, isStructural: boolean, steps: StepHandler): void {
    this.source.list(this.literals);
    this.source.list(this.hints);
    steps.lemma(id, this.literals, this.hints, isStructural);
  }

  protected node(id: number, kind: NodeKind, steps: StepHandler): void {
    const { source: scanner, literals, hints } = this;
    const name = scanner.wide();
    literals.size = hints.size = 0;
    if (kind === SUM) {
      literals.push(scanner.wide());
      literals.push(scanner.wide());
    }
    scanner.list(kind === SUM ? hints : literals);
    steps.node(id, kind, name, literals, hints);
  }
}
