import type { ByteSource } from "../../base/bytes.ts";
import { InputError } from "../../base/errors.ts";
import { peek } from "../../base/peek.ts";
import { BINARY_MAGIC } from "../shared/compact_scpog.ts";
import { Scanner } from "../../kernel/scanner.ts";
import { BinaryReader } from "./binary.ts";
import { TextReader } from "../../kernel/scpog/text.ts";

/** Looks at how a proof starts. `bytes` are all of a text, or those after the magic ones. */
export function formOf(proof: ByteSource, file: string): { isBinary: boolean; bytes: ByteSource } {
  const { start, whole } = peek(proof, BINARY_MAGIC.length);
  const last = BINARY_MAGIC.length - 1;
  const isBinary = start.length > last && BINARY_MAGIC.every((byte, i) => i === last || start[i] === byte);
  if (isBinary && start[last] !== BINARY_MAGIC[last]) {
    throw new InputError(`the format has version ${start[last]}, and this release reads ${BINARY_MAGIC[last]}`, {
      file,
    });
  }
  return { isBinary, bytes: isBinary ? proof : whole };
}

/** The reader for a SCPOG proof in either form. Its `source` says where it stands. */
export function readerOf(proof: ByteSource, file: string): TextReader | BinaryReader {
  const { isBinary, bytes } = formOf(proof, file);
  return isBinary ? new BinaryReader(bytes, file) : new TextReader(new Scanner(bytes, file));
}
