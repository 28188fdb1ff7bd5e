/**
 * Data with typed arrays, maps and exact numbers, as bytes for another thread or process of the same installation: a
 * line of JSON, and then the arrays as they lie in memory. `node:v8` would do this, but Node cannot read what Deno's
 * newer V8 writes, and it copies every array.
 */
import type { ByteSink } from "../trusted/base/bytes.ts";
import { Rational } from "../trusted/kernel/formula/rational.ts";

/** What stands in JSON for a value that it has no form for. */
type Stub =
  | { readonly $: "rational" | "integer"; readonly text: string }
  | { readonly $: "map"; readonly entries: [unknown, unknown][] }
  | { readonly $: "words" | "bytes"; readonly start: number; readonly length: number };

const LINE_END = 10;
const WORD = 4;

/** The bytes that bring a length up to whole words, so that the next array can be read in place. */
const paddingAfter = (length: number): number => -length & (WORD - 1);

export function serialise(data: object, sink: ByteSink): void {
  const pieces: Uint8Array[] = [];
  let start = 0;
  const head = JSON.stringify(data, (_, value: unknown): unknown => {
    if (value instanceof Rational) return { $: "rational", text: `${value}` } satisfies Stub;
    if (typeof value === "bigint") return { $: "integer", text: `${value}` } satisfies Stub;
    if (value instanceof Map) return { $: "map", entries: [...value] } satisfies Stub;
    if (!(value instanceof Int32Array || value instanceof Uint8Array)) return value;
    const stub: Stub = { $: value instanceof Int32Array ? "words" : "bytes", start, length: value.length };
    pieces.push(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    start += value.byteLength + paddingAfter(value.byteLength);
    return stub;
  });
  for (const piece of [new TextEncoder().encode(`${head}\n`), ...pieces]) {
    sink.write(piece);
    sink.write(new Uint8Array(paddingAfter(piece.length)));
  }
}

/** The arrays are views of `bytes`, which must start on a whole word, as a file that was read whole does. */
export function deserialise<Data>(bytes: Uint8Array): Data {
  const headBytes = bytes.indexOf(LINE_END) + 1;
  const body = bytes.byteOffset + headBytes + paddingAfter(headBytes);
  return JSON.parse(new TextDecoder().decode(bytes.subarray(0, headBytes)), (_, value: Stub | null): unknown => {
    if (value?.$ === undefined) return value;
    if ("text" in value) return value.$ === "integer" ? BigInt(value.text) : Rational.restored(value.text);
    if (value.$ === "map") return new Map(value.entries);
    return new (value.$ === "words" ? Int32Array : Uint8Array)(
      bytes.buffer as ArrayBuffer,
      body + value.start,
      value.length,
    );
  });
}
