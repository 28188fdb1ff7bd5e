import { MemorySink } from "../base/bytes.ts";
import { InputError } from "../base/errors.ts";
import { checkSize } from "../base/files.ts";
import { decompress, startsWith } from "./decompress.ts";

const UTF8_MARK = [0xef, 0xbb, 0xbf];
const PIECE_BYTES = 1 << 20;

/** Every format starts with an ASCII character, so a zero byte gives UTF-16 away even without a mark. */
function utf16Order(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (startsWith(bytes, [0xff, 0xfe]) || (bytes[0] !== 0 && bytes[1] === 0)) return "utf-16le";
  if (startsWith(bytes, [0xfe, 0xff]) || (bytes[0] === 0 && bytes[1] > 0)) return "utf-16be";
  return undefined;
}

function toUtf8(bytes: Uint8Array, encoding: string): Uint8Array {
  const decoder = new TextDecoder(encoding);
  const encoder = new TextEncoder();
  const sink = new MemorySink();
  // In pieces, because a whole file may be longer than a string can be.
  for (let start = 0; start < bytes.length; start += PIECE_BYTES) {
    const end = start + PIECE_BYTES;
    sink.write(encoder.encode(decoder.decode(bytes.subarray(start, end), { stream: end < bytes.length })));
  }
  return sink.bytes();
}

/** A file's text, unpacked and without a byte-order mark, as bytes in which ASCII stands for itself. */
export async function plainText(saved: Uint8Array, file: string): Promise<Uint8Array> {
  checkSize(saved.length, file);
  const bytes = await decompress(saved, file);
  if (startsWith(bytes, [0xff, 0xfe, 0, 0]) || startsWith(bytes, [0, 0, 0xfe, 0xff])) {
    throw new InputError("the file is in UTF-32; save it as UTF-8", { file });
  }
  const order = utf16Order(bytes);
  let text = order === undefined ? bytes : toUtf8(bytes, order);
  while (startsWith(text, UTF8_MARK)) text = text.subarray(UTF8_MARK.length);
  return text;
}
