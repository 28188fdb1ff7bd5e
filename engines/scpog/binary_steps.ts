import type { ByteSink } from "../../trusted/base/bytes.ts";
import { LimitError } from "../../trusted/base/errors.ts";
import type { WideList } from "../../trusted/base/wide_list.ts";
import { type NodeKind, SKOLEM, SUM } from "../../trusted/kernel/formula/circuit.ts";
import { BINARY_MAGIC, MAX_BLOCK_BYTES, MAX_INFLATION, Tag } from "../../trusted/links/shared/compact_scpog.ts";
import type { StepWriter } from "./step_writer.ts";

const { DEATHS, DELETION, EXPECT_DEATHS, JUMP, LEMMA, ROOT, STRUCTURAL } = Tag;
/** A block ends with the step that takes it past this: compression against the wait of a checker that follows. */
const BLOCK_BYTES = 1 << 17;
/** Of zlib: size against time. */
const LEVEL = 2;
const HEAD_BYTES = 8;
const NUMBER_BYTES = 8;

/** Writes steps in the binary form of SCPOG. */
export class BinarySteps implements StepWriter {
  private block = new Uint8Array(2 * BLOCK_BYTES);
  private size = 0;
  /** What a reader expects next. */
  private nextId = 1;
  private nextName = 1;

  constructor(private readonly sink: ByteSink, private readonly compresses: boolean) {
    sink.write(BINARY_MAGIC);
  }

  expectDeaths(): void {
    this.begin(EXPECT_DEATHS, 0);
  }

  node(id: number, kind: NodeKind, name: number, args: WideList, hints: WideList): void {
    this.jump(id, name);
    this.begin(kind, args.size + hints.size);
    this.list(args, name);
    if (kind === SUM) this.list(hints, id);
    this.nextId = id + (kind === SKOLEM ? 1 : 1 + args.size);
    this.nextName = name + 1;
  }

  lemma(id: number, literals: WideList, hints: WideList, isStructural: boolean): void {
    this.jump(id, this.nextName);
    this.begin(isStructural ? STRUCTURAL : LEMMA, literals.size + hints.size);
    this.list(literals, this.nextName);
    this.list(hints, id);
    this.nextId = id + 1;
  }

  deletion(ids: WideList): void {
    this.begin(DELETION, ids.size);
    this.list(ids, this.nextId);
  }

  root(name: number): void {
    this.begin(ROOT, 0);
    this.reference(name, 0);
  }

  deaths(names: WideList): void {
    this.begin(DEATHS, names.size);
    this.list(names, this.nextName);
  }

  end(): void {
    if (this.size > 0) this.flush();
    this.sink.write(new Uint8Array(HEAD_BYTES));
  }

  private jump(id: number, name: number): void {
    if (id === this.nextId && name === this.nextName) return;
    this.begin(JUMP, 0);
    this.reference(this.nextId = id, 0);
    this.reference(this.nextName = name, 0);
  }

  /** Starts a step with room for its lists, which have this many items, and for two more numbers. */
  private begin(tag: number, items: number): void {
    if (this.size >= BLOCK_BYTES) this.flush();
    const needed = this.size + 1 + NUMBER_BYTES * (items + 2);
    if (needed > this.block.length) this.block = new Uint8Array(this.block.buffer.transfer(needed + BLOCK_BYTES));
    this.block[this.size++] = tag;
  }

  private natural(value: number): void {
    const block = this.block;
    let size = this.size;
    for (; value >= 2 ** 31; value = Math.floor(value / 128)) block[size++] = value & 127 | 128;
    let rest = value | 0;
    for (; rest >= 128; rest >>= 7) block[size++] = rest & 127 | 128;
    block[size++] = rest;
    this.size = size;
  }

  private reference(value: number, base: number): void {
    const magnitude = Math.abs(value);
    const distance = base - magnitude;
    this.natural((distance >= 0 && distance < magnitude ? 4 * distance + 2 : 4 * magnitude) + +(value < 0));
  }

  private list({ items, size }: WideList, base: number): void {
    this.natural(size);
    const block = this.block;
    let end = this.size;
    for (let i = 0; i < size; i++) {
      const magnitude = Math.abs(items[i]);
      const distance = base - magnitude;
      const isNear = distance >= 0 && distance < magnitude;
      const rest = isNear ? distance : magnitude;
      if (rest < 2 ** 28) {
        // This is `reference` in 32-bit arithmetic.
        let code = rest << 2 | (isNear ? 2 : 0) | +(items[i] < 0);
        for (; code >= 128; code >>= 7) block[end++] = code & 127 | 128;
        block[end++] = code;
      } else {
        this.size = end;
        this.reference(items[i], base);
        end = this.size;
      }
    }
    this.size = end;
  }

  private flush(): void {
    if (this.size > MAX_BLOCK_BYTES) throw new LimitError(`a step takes more than ${MAX_BLOCK_BYTES} bytes`);
    const plain = this.block.subarray(0, this.size);
    const stored = this.compresses ? packed(plain) : plain;
    const head = new DataView(new ArrayBuffer(HEAD_BYTES));
    head.setUint32(0, stored.length, true);
    head.setUint32(4, plain.length, true);
    this.sink.write(new Uint8Array(head.buffer));
    this.sink.write(stored);
    this.size = 0;
  }
}

/** The block as it is stored. One that packs better than a reader allows is packed without matches. */
function packed(plain: Uint8Array): Uint8Array {
  const { constants, deflateSync } = process.getBuiltinModule("node:zlib");
  let bytes = deflateSync(plain, { level: LEVEL });
  if (bytes.length * MAX_INFLATION < plain.length) bytes = deflateSync(plain, { strategy: constants.Z_HUFFMAN_ONLY });
  return bytes.length < plain.length ? bytes : plain;
}
