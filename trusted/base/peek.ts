import type { ByteSource } from "./bytes.ts";

/** The first `length` bytes of a source, or all if it has fewer, and a source that still begins with them. */
export function peek(source: ByteSource, length: number): { start: Uint8Array; whole: ByteSource } {
  const buffer = new Uint8Array(length);
  let size = 0;
  for (let more = 1; more > 0 && size < length; size += more) more = source.read(buffer.subarray(size));
  let unread = buffer.subarray(0, size);
  const read = (into: Uint8Array): number => {
    const count = Math.min(into.length, unread.length);
    if (count === 0) return source.read(into);
    into.set(unread.subarray(0, count));
    unread = unread.subarray(count);
    return count;
  };
  return { start: unread, whole: { read } };
}
