import type { ByteSink } from "../../trusted/base/bytes.ts";
import { TextWriter } from "../../trusted/base/text_writer.ts";
import type { SweepPlan } from "../../trusted/links/shared/linear/sweep.ts";
import { endWithLists } from "../dimacs/lists.ts";

export function writeSweep(sink: ByteSink, { order, hosts }: SweepPlan): void {
  const text = new TextWriter(sink);
  text.line("p linear 1 sweep");
  for (const [index, host] of hosts) text.line(`m ${index + 1} ${host + 1}`);
  text.word("o");
  endWithLists(text, [order]);
  text.flush();
}

export class SearchWriter extends TextWriter {
  constructor(sink: ByteSink) {
    super(sink);
    this.line("p linear 1 search");
  }

  decide(literal: number): void {
    this.word("d");
    this.int(literal);
    this.endLine();
  }

  forget(): void {
    this.line("f");
  }
}
