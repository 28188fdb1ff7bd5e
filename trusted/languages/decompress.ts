import { InputError, LimitError } from "../base/errors.ts";
import { Budget } from "./shared/budget.ts";

/** Unpacks all of `packed` and hands it over piece by piece. A piece may be overwritten after the call. */
type Unpacker = (packed: Uint8Array, take: (piece: Uint8Array) => void, budget: Budget) => Promise<void>;

const PIECE_BYTES = 1 << 18;
/** Content above this is measured first and unpacked again, so a file past the limit never takes the limit's memory. */
const KEPT_BYTES = 2 ** 26;
const BZIP_BLOCK_MARK = 0x314159265359n;
const BZIP_END_MARK = 0x177245385090n;

async function gunzip(packed: Uint8Array, take: (piece: Uint8Array) => void): Promise<void> {
  // `DecompressionStream` refuses a file of several members, which `cat a.gz b.gz` and bgzip write.
  const { createGunzip } = await import("node:zlib");
  const stream = createGunzip({ chunkSize: PIECE_BYTES }).end(packed);
  for await (const piece of stream) take(piece);
  // zlib takes a zero byte after a member for the end of the file, whatever follows it.
  if (packed.subarray(stream.bytesWritten).some((byte) => byte !== 0)) throw new Error("data follows its end");
}

async function unxz(packed: Uint8Array, take: (piece: Uint8Array) => void): Promise<void> {
  await (await import("./xz.ts")).unxz(packed, take);
}

/** Whether the data ends with the mark that closes a stream, a checksum of 32 bits, and up to 7 bits of padding. */
function endsBzipStream(packed: Uint8Array): boolean {
  const tail = BigInt(`0x${packed.subarray(-11).toHex()}`);
  for (let shift = 32n; shift < 40n; shift++) if (BigInt.asUintN(48, tail >> shift) === BZIP_END_MARK) return true;
  return false;
}

/** At least the number of blocks. Each starts with a mark, at any bit of a byte, that covers five whole bytes. */
async function countBzipBlocks({ buffer, byteOffset, length }: Uint8Array): Promise<number> {
  const packed = (await import("node:buffer")).Buffer.from(buffer, byteOffset, length);
  let count = 0;
  for (let shift = 0n; shift < 8n; shift++) {
    const mark = BigInt.asUintN(40, BZIP_BLOCK_MARK >> shift).toString(16).padStart(10, "0");
    for (let at = -1; (at = packed.indexOf(mark, at + 1, "hex")) >= 0;) count++;
  }
  return count;
}

async function bunzip(packed: Uint8Array, take: (piece: Uint8Array) => void, budget: Budget): Promise<void> {
  budget.spend("blocks", await countBzipBlocks(packed));
  const bzip = (await import("seek-bzip")).default;
  const piece = new Uint8Array(PIECE_BYTES);
  let size = 0;
  const writeByte = (byte: number): void => {
    piece[size++] = byte;
    if (size < PIECE_BYTES) return;
    take(piece);
    size = 0;
  };
  bzip.decode(packed, { writeByte }, true);
  // The library stops without complaint if the data ends between two blocks.
  if (!endsBzipStream(packed)) throw new Error("its last stream has no end");
  take(piece.subarray(0, size));
}

const PACKINGS: readonly { name: string; magic: readonly number[]; unpack?: Unpacker }[] = [
  { name: "gzip", magic: [0x1f, 0x8b], unpack: gunzip },
  { name: "xz", magic: [0xfd, 0x37, 0x7a, 0x58, 0x5a, 0x00], unpack: unxz },
  { name: "bzip2", magic: [0x42, 0x5a, 0x68], unpack: bunzip },
  { name: "zip", magic: [0x50, 0x4b, 0x03, 0x04] },
  { name: "zstd", magic: [0x28, 0xb5, 0x2f, 0xfd] },
  { name: "7z", magic: [0x37, 0x7a, 0xbc, 0xaf] },
];

export function startsWith(bytes: Uint8Array, prefix: readonly number[]): boolean {
  return prefix.every((byte, index) => bytes[index] === byte);
}

/** The content of a gzip, xz or bzip2 file; any other bytes as they are. */
export async function decompress(bytes: Uint8Array, file: string, keptBytes: number = KEPT_BYTES): Promise<Uint8Array> {
  const packing = PACKINGS.find(({ magic }) => startsWith(bytes, magic));
  if (packing === undefined) return bytes;
  const { name, unpack } = packing;
  if (unpack === undefined) {
    throw new InputError(`this is a ${name} file; unpack it, or use gzip, xz or bzip2`, { file });
  }

  const budget = new Budget(file, bytes.length);
  const pieces: Uint8Array[] = [];
  let size = 0;
  try {
    await unpack(bytes, (piece) => {
      size += piece.length;
      budget.spend("unpacked", piece.length);
      if (size <= keptBytes) pieces.push(new Uint8Array(piece));
      else pieces.length = 0;
    }, budget);
  } catch (error) {
    if (error instanceof LimitError) throw error;
    if (error instanceof InputError) throw new InputError(error.message, { file });
    throw new InputError(`the ${name} data is damaged or cut short (${(error as Error).message})`, { file });
  }

  const content = new Uint8Array(size);
  let offset = 0;
  const append = (piece: Uint8Array): void => {
    content.set(piece, offset);
    offset += piece.length;
  };
  if (size <= keptBytes) pieces.forEach(append);
  else await unpack(bytes, append, new Budget(file, bytes.length));
  return content;
}
