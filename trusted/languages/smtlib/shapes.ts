import type { Cursor } from "../shared/cursor.ts";
import type { Expression } from "./syntax.ts";

/** Takes an expression as a name, a list or a number, or refuses it. */
export class Shapes {
  constructor(protected readonly cursor: Cursor) {}

  name({ word, line }: Expression): string {
    if (word === undefined || /^[\d#:"]/.test(word)) throw this.cursor.error("expected a name", line);
    return word;
  }

  /** The items of a list, of which there must be `count` if that is given. `form` shows what is expected. */
  list({ items, line }: Expression, form: string, count?: number): readonly Expression[] {
    if (items !== undefined && items.length === (count ?? items.length)) return items;
    throw this.cursor.error(`expected ${form}`, line);
  }

  numeral({ word, line }: Expression): number {
    if (/^\d{1,15}$/.test(word ?? "")) return Number(word);
    throw this.cursor.error("expected a whole number of at most 15 digits", line);
  }

  coefficient({ word, line }: Expression): number {
    if (/^-?\d{1,10}$/.test(word ?? "") && Math.abs(Number(word)) < 2 ** 31) return Number(word);
    throw this.cursor.error("expected a whole number of a size below 2^31, from where Z3 may wrap around", line);
  }
}
