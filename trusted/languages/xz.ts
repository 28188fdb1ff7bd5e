/**
 * The container of an xz file. The library decodes the data and verifies CRCs, but takes neither a SHA-256 check nor a
 * large dictionary. So each block goes to it as a stream of its own, without either.
 *
 * No other library does the whole job in both Deno and a browser: xz-compat accepts a wrong SHA-256, node-liblzma's
 * self-contained build fails to load, and @napi-rs/lzma needs a native addon, or WASI with threads.
 */
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { crc32 } from "node:zlib";
import xz from "xz-decompress";
import { InputError } from "../base/errors.ts";

interface Block {
  readonly check: number;
  /** Header, data, padding and check. */
  readonly bytes: Buffer;
  /** As the index has them: the size of `bytes` without padding, and that of the content. */
  readonly unpadded: number;
  readonly size: number;
}

const NO_CHECK = 0;
const SHA256 = 10;
/** The bytes of each kind of check: none, CRC-32, CRC-64 and SHA-256. */
const CHECK_BYTES = new Map([[NO_CHECK, 0], [1, 4], [4, 8], [SHA256, 32]]);
/** Of a stream's header, and of its footer. */
const FRAME_BYTES = 12;
/** The codes of a dictionary of 64 MiB, which is the library's largest and that of `xz -9`, and of 4 GiB. */
const LIBRARY_DICTIONARY = 28;
const LARGEST_DICTIONARY = 40;

const padded = (size: number): number => Math.ceil(size / 4) * 4;
const join = (...parts: ArrayLike<number>[]): Buffer => Buffer.concat(parts.map((part) => Uint8Array.from(part)));
const uint32 = (value: number): number[] => [0, 8, 16, 24].map((shift) => value >>> shift & 255);
const varint = (value: number): number[] =>
  value < 128 ? [value] : [value % 128 + 128, ...varint(Math.floor(value / 128))];
const sealed = (bytes: Buffer): Buffer => join(bytes, uint32(crc32(bytes)));

function demand(holds: boolean, fault: string): asserts holds {
  if (!holds) throw new Error(fault);
}

/** What stands before and after these blocks in a stream. The format allows only one way to write it. */
function frame(check: number, blocks: readonly Pick<Block, "unpadded" | "size">[]): [Buffer, Buffer] {
  const records = [0, ...varint(blocks.length), ...blocks.flatMap((b) => [...varint(b.unpadded), ...varint(b.size)])];
  const index = sealed(Buffer.concat([join(records)], padded(records.length)));
  const footer = join(uint32(index.length / 4 - 1), [0, check]);
  return [
    join([0xfd, 0x37, 0x7a, 0x58, 0x5a, 0], sealed(join([0, check]))),
    join(index, uint32(crc32(footer)), footer, [0x59, 0x5a]),
  ];
}

/** The blocks of the stream that ends at `end`, found by its index, and where it starts. */
function streamBefore(file: Buffer, end: number): { start: number; blocks: Block[] } {
  demand(end >= 2 * FRAME_BYTES && CHECK_BYTES.has(file[end - 3]), "a stream has no end");
  const check = file[end - 3];
  const index = end - FRAME_BYTES - 4 * (file.readUInt32LE(end - 8) + 1);
  let at = index + 1;
  const number = (): number => {
    for (let value = 0, scale = 1;; scale *= 128) {
      demand(at > 0 && at < end && scale < 2 ** 49, "an index is wrong");
      value += file[at] % 128 * scale;
      if (file[at++] < 128) return value;
    }
  };
  const records = [];
  for (let left = number(); left > 0; left--) records.push({ unpadded: number(), size: number() });
  at = records.reduce((offset, { unpadded }) => offset - padded(unpadded), index);
  const start = at - FRAME_BYTES;
  const [head, tail] = frame(check, records);
  demand(
    start >= 0 && head.equals(file.subarray(start, at)) && tail.equals(file.subarray(index, end)),
    "an index is wrong",
  );
  const blocks = records.map((record) => ({
    ...record,
    check,
    bytes: file.subarray(at, at += padded(record.unpadded)),
  }));
  return { start, blocks };
}

function blocksOf(file: Buffer): Block[] {
  const streams: Block[][] = [];
  for (let end = file.length; end > 0;) {
    if (end >= 4 && file.readUInt32LE(end - 4) === 0) end -= 4;
    else {
      const { start, blocks } = streamBefore(file, end);
      streams.push(blocks);
      end = start;
    }
  }
  return streams.reverse().flat();
}

/** A block's header with a dictionary that the library takes. Data that reaches further back then fails to decode. */
function fittedHeader(block: Buffer): Buffer {
  const header = join(block.subarray(0, 4 * block[0]));
  demand(header.length > 0 && sealed(header).equals(block.subarray(0, header.length + 4)), "a block's header is wrong");
  if (header[1] % 4 > 0) throw new InputError("the xz data has a filter besides LZMA2; unpack it first");
  // The dictionary's code comes last, before the padding.
  const at = header.findLastIndex((byte) => byte !== 0);
  if (header[at] <= LARGEST_DICTIONARY) header[at] = Math.min(header[at], LIBRARY_DICTIONARY);
  return sealed(header);
}

/** Hands over the content piece by piece. Throws if any part of the file is damaged. */
export async function unxz(packed: Uint8Array, take: (piece: Uint8Array) => void): Promise<void> {
  for (
    const { check, bytes, unpadded, size } of blocksOf(Buffer.from(packed.buffer, packed.byteOffset, packed.length))
  ) {
    const hash = check === SHA256 ? createHash("sha256") : undefined;
    const cut = hash === undefined ? 0 : CHECK_BYTES.get(SHA256)!;
    const header = fittedHeader(bytes);
    demand(unpadded > header.length + cut, "a block has no data");
    const [head, tail] = frame(hash === undefined ? check : NO_CHECK, [{ unpadded: unpadded - cut, size }]);
    const stream = [head, header, bytes.subarray(header.length, bytes.length - cut), tail];
    for await (const piece of new xz.XzReadableStream(new Blob([Buffer.concat(stream)]).stream())) {
      hash?.update(piece);
      take(piece);
    }
    demand(hash?.digest().equals(bytes.subarray(-cut)) ?? true, "a block's SHA-256 is wrong");
  }
}
