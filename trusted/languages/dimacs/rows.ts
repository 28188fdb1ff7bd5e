import { IntList } from "../../base/int_list.ts";
import type { Clauses } from "../../kernel/formula/problem.ts";

/** Clauses or `x` lines as they stand. The literals after the last start belong to a row that is still open. */
export class Rows {
  readonly starts = IntList.from([0]);
  readonly literals = new IntList(1024);

  /** Removes the literals of the open row, and returns them. */
  takeOpen(): Int32Array {
    const start = this.starts.items[this.starts.size - 1];
    const open = this.literals.view().slice(start);
    this.literals.size = start;
    return open;
  }

  build(): Clauses {
    return { count: this.starts.size - 1, starts: this.starts.view(), literals: this.literals.view() };
  }
}
