import type { ByteSource } from "../../base/bytes.ts";
import { InputError } from "../../base/errors.ts";
import { BINARY_MAGIC } from "../formula/scpog.ts";
import { Scanner } from "../scanner.ts";
import { BinaryReader } from "./binary.ts";
import { TextReader } from "./text.ts";

/** Looks at how a proof starts. `bytes` are all of a text, or those after the magic ones. */
export function formOf(proof: ByteSource, file: string): { isBinary: boolean; bytes: ByteSource } {
  const buffer = new Uint8Array(BINARY_MAGIC.length);
  let size = 0;
  for (let more = 1; more > 0 && size < buffer.length; size += more) more = proof.read(buffer.subarray(size));
  const last = buffer.length - 1;
  if (size > last && BINARY_MAGIC.every((byte, i) => i === last || buffer[i] === byte)) {
    if (buffer[last] === BINARY_MAGIC[last]) return { isBinary: true, bytes: proof };
    throw new InputError(`the format has version ${buffer[last]}, and this release reads ${BINARY_MAGIC[last]}`, {
      file,
    });
  }
  let start = buffer.subarray(0, size);
  const read = (into: Uint8Array): number => {
    const count = Math.min(into.length, start.length);
    if (count === 0) return proof.read(into);
    into.set(start.subarray(0, count));
    start = start.subarray(count);
    return count;
  };
  return { isBinary: false, bytes: { read } };
}

/** The reader for a SCPOG proof in either form. Its `source` says where it stands. */
export function readerOf(proof: ByteSource, file: string): TextReader | BinaryReader {
  const { isBinary, bytes } = formOf(proof, file);
  return isBinary ? new BinaryReader(bytes, file) : new TextReader(new Scanner(bytes, file));
}
