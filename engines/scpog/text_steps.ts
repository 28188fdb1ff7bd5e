import type { ByteSink } from "../../trusted/base/bytes.ts";
import { TextWriter } from "../../trusted/base/text_writer.ts";
import type { WideList } from "../../trusted/base/wide_list.ts";
import { type NodeKind, SUM } from "../../trusted/kernel/formula/circuit.ts";
import { DEATHS_HEADER, DEATHS_LINE } from "../../trusted/kernel/formula/scpog.ts";
import type { StepWriter } from "./step_writer.ts";

/** By `NodeKind`. */
const LETTERS = ["p", "s", "t"];

/** Writes steps as the lines of SCPOG. */
export class TextSteps implements StepWriter {
  private readonly text: TextWriter;

  constructor(sink: ByteSink) {
    this.text = new TextWriter(sink);
  }

  expectDeaths(): void {
    this.text.line(`c ${DEATHS_HEADER}`);
  }

  node(id: number, kind: NodeKind, name: number, args: WideList, hints: WideList): void {
    this.number(id);
    this.text.word(LETTERS[kind]);
    this.number(name);
    if (kind === SUM) this.numbers(args);
    this.endWith(kind === SUM ? hints : args);
  }

  lemma(id: number, literals: WideList, hints: WideList, isStructural: boolean): void {
    this.number(id);
    this.text.word(isStructural ? "as" : "a");
    this.numbers(literals);
    this.text.int(0);
    this.endWith(hints);
  }

  deletion(ids: WideList): void {
    this.text.word("D");
    this.endWith(ids);
  }

  root(name: number): void {
    this.text.line(`r ${name}`);
  }

  deaths(names: WideList): void {
    this.text.word("c");
    this.text.word(DEATHS_LINE);
    this.endWith(names);
  }

  end(): void {
    this.text.flush();
  }

  private number(value: number): void {
    if ((value | 0) === value) this.text.int(value | 0);
    else this.text.word(`${value}`);
  }

  private numbers({ items, size }: WideList): void {
    for (let i = 0; i < size; i++) this.number(items[i]);
  }

  private endWith(list: WideList): void {
    this.numbers(list);
    this.text.int(0);
    this.text.endLine();
  }
}
