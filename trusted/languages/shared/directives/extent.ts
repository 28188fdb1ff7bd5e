import type { Cursor } from "../cursor.ts";
import { IGNORE_HEADER_FLAG, LIMITS } from "../limits.ts";
import type { Remarks } from "./remarks.ts";

export interface Header {
  readonly variables: number;
  readonly constraints: number;
  /** The number of shown variables, in the one kind of header that gives it. */
  readonly shown?: number;
  /** In p2d's files the number of constraints is mostly another than the file has, so it proves no cut. */
  readonly isRough?: boolean;
}

/** How large a file's header says that it is, and how large it turns out to be. */
export class Extent {
  header?: Header & { readonly line: number };
  /** The largest variable named so far, and the line that named it. */
  private largest = 0;
  largestLine = 1;

  constructor(
    private readonly cursor: Cursor,
    private readonly remarks: Remarks,
    private readonly ignoreHeader: boolean,
  ) {}

  get variables(): number {
    return Math.max(this.header?.variables ?? 0, this.largest);
  }

  setHeader(stated: Header): void {
    const { cursor, header } = this;
    const { variables, constraints, shown } = stated;
    if (variables < 0 || constraints < 0) throw cursor.error("the header has a negative number");
    if (variables > LIMITS.variables) {
      throw cursor.error(`the header's ${variables} variables are past the limit of ${LIMITS.variables}`);
    }
    if (header === undefined) this.header = { ...stated, line: cursor.line };
    else if (header.variables !== variables || header.constraints !== constraints || header.shown !== shown) {
      throw cursor.error(`this header differs from the one on line ${header.line}`);
    }
  }

  /** Notes that the current line names this variable. */
  mention(variable: number): void {
    if (variable <= this.largest) return;
    if (variable > LIMITS.variables) {
      throw this.cursor.error(`variable ${variable} is past the limit of ${LIMITS.variables}`);
    }
    this.largest = variable;
    this.largestLine = this.cursor.line;
    if (this.header !== undefined) this.checkLargest(this.header.variables);
  }

  /** Compares the header with a file in which `found` constraints were read. `noun` is what the format calls them. */
  check(found: number, noun: string, shown: Uint8Array): void {
    const { cursor, remarks, header, largest } = this;
    if (header === undefined) return;
    const { variables, constraints, line } = header;
    this.checkLargest(variables);
    if (largest > variables) {
      remarks.warn(`the header says ${variables} variables; counting over ${largest}`, line);
      remarks.trusted.push(`the file has ${largest} variables, though its header says ${variables}`);
    }
    const compare = (said: number, has: number, what: string): void => {
      const mismatch = `the header says ${said} ${what}, but the file has ${has}`;
      if (has < said && !this.ignoreHeader && !header.isRough) {
        throw cursor.error(`${mismatch} and may be cut short; pass ${IGNORE_HEADER_FLAG} to count it as it is`, line);
      }
      if (has < said) remarks.trusted.push(`the file is whole with ${has} ${what}, though its header says ${said}`);
      if (has !== said) remarks.warn(`${mismatch}; all of them are counted`, line);
    };
    compare(constraints, found, noun);
    if (header.shown !== undefined) compare(header.shown, shown.reduce((sum, flag) => sum + flag), "shown variables");
  }

  private checkLargest(declared: number): void {
    if (this.largest <= declared || this.ignoreHeader) return;
    const remedy = `correct the header, or pass ${IGNORE_HEADER_FLAG} to count up to the largest variable`;
    throw this.cursor.error(`variable ${this.largest} is above the header's ${declared}; ${remedy}`, this.largestLine);
  }
}
