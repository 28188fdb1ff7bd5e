import type { Cursor } from "../shared/cursor.ts";
import type { Extent } from "../shared/directives/extent.ts";
import { LIMITS } from "../shared/limits.ts";
import type { Names } from "./names.ts";

const QUOTE = 34;
const PLUS = 43;
/** One character for each byte, so that names which are not UTF-8 stay apart. */
const bytewise = new TextDecoder("latin1");

/** A test of a byte, which is false of `END`. */
function byteClass(pattern: RegExp): (byte: number) => boolean {
  const members = Array.from({ length: 256 }, (_, byte) => pattern.test(String.fromCharCode(byte)));
  return (byte) => members[byte] ?? false;
}

const startsNumbered = byteClass(/[~x]/i);
const startsName = byteClass(/[~"a-z_]/i);
const continuesName = byteClass(/[\w/.]/);

/** Reads literals: by name if there are `names`, and then `x1` is a name like any other; else by number. */
export class Literals {
  constructor(private readonly cursor: Cursor, private readonly extent: Extent, private readonly names?: Names) {}

  /** Passes blanks, and tells whether a literal comes next on the line. */
  comesNext(): boolean {
    this.cursor.atLineEnd();
    return (this.names ? startsName : startsNumbered)(this.cursor.peek());
  }

  read(): number {
    return this.names ? this.readNamed(this.names) : this.readNumbered();
  }

  /** Whether a literal since `start` has a blank after its `x`. In `1 x -1 x2`, that `x` may as well be a name. */
  isLoose(start: number): boolean {
    return this.names === undefined && /x\s/i.test(this.cursor.since(start));
  }

  /** Reads a literal of a weight or projection line, where the `x` may be left out, or 0. */
  readListed(): number {
    if (!this.comesNext()) return this.cursor.integer("a literal");
    const literal = this.readNumbered();
    if (!this.cursor.atWordEnd()) throw this.cursor.expected("a space after the literal");
    return literal;
  }

  /** Reads `x1`, or its negation as `~x1` or as PBCounter's `x-1`. */
  private readNumbered(): number {
    const cursor = this.cursor;
    const start = cursor.offset;
    const negated = cursor.skip("~");
    const named = cursor.skip("x");
    const sign = negated || cursor.skip("-") ? -1 : 1;
    const variable = cursor.digits();
    if (!named || !(variable > 0)) {
      cursor.offset = start;
      throw cursor.expected("a literal such as x1 or ~x1");
    }
    this.extent.mention(variable);
    return sign * variable;
  }

  /** As in p2d, letter case and quotes are part of a name. */
  private readNamed(names: Names): number {
    const cursor = this.cursor;
    const sign = cursor.skip("~") ? -1 : 1;
    if (!this.comesNext() || cursor.skip("~")) throw cursor.expected("the name of a variable");
    const start = cursor.offset;
    if (cursor.skip('"')) {
      names.evident = true;
      for (; !cursor.skip('"'); cursor.offset++) if (cursor.atLineEnd()) throw cursor.error("a quote is not closed");
    } else while (continuesName(cursor.peek())) cursor.offset++;
    if (cursor.offset - start > LIMITS.word) throw cursor.error(`a name is past the limit of ${LIMITS.word} bytes`);
    const name = bytewise.decode(cursor.text.subarray(start, cursor.offset));
    const variable = names.numberOf(name, cursor, start);
    if (cursor.peek() === PLUS && cursor.peek(-1) !== QUOTE) {
      throw cursor.error('p2d takes this "+" for a part of the name before it; add a space, or quote the name');
    }
    return sign * variable;
  }
}
