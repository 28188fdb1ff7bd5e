import type { ByteSource } from "../../base/bytes.ts";
import type { Place } from "../../base/errors.ts";
import { WideList } from "../../base/wide_list.ts";
import { type NodeKind, SKOLEM, SUM } from "../../kernel/formula/circuit.ts";
import { MAX_NUMBER, type StepHandler } from "../../kernel/formula/scpog.ts";
import { MAX_BLOCK_BYTES, MAX_INFLATION, Tag } from "../shared/compact_scpog.ts";
import { Rejection } from "../../kernel/rejection.ts";
import { WorkBudget } from "../../kernel/scanner.ts";

const { DEATHS, DELETION, EXPECT_DEATHS, JUMP, LEMMA, ROOT, STRUCTURAL } = Tag;
const PIECE_BYTES = 1 << 20;
/** The bytes of text that a stored byte counts as, so that a true proof may cause as much work in either form. */
const TEXT_BYTES = 16;

/** Reads the steps of a SCPOG proof in its binary form, from after the magic bytes. A place's line is a step. */
export class BinaryReader {
  readonly source = this;
  private buffer = new Uint8Array(PIECE_BYTES);
  private block: Uint8Array = new Uint8Array(0);
  private position = 0;
  private storedBytes = 0;
  private readonly budget = new WorkBudget(this);
  private step = 0;
  private nextId = 1;
  private nextName = 1;
  private readonly literals = new WideList();
  private readonly hints = new WideList();

  constructor(private readonly bytes: ByteSource, readonly file: string) {}

  read(steps: StepHandler): void {
    for (const block of this.blocks()) while (this.position < block.length) this.readStep(steps);
  }

  /** The plain bytes of each block. They are stale after the next. */
  *blocks(): Generator<Uint8Array, void> {
    while (this.nextBlock()) yield this.block;
    if (this.bytes.read(this.buffer) > 0) this.reject("data follows the end of the proof");
  }

  place(): Place {
    return { file: this.file, line: Math.max(this.step, 1) };
  }

  reject(reason: string): never {
    throw new Rejection(reason, this.place());
  }

  spend(work: number): void {
    this.budget.spend(work, TEXT_BYTES * this.storedBytes);
  }

  private readStep(steps: StepHandler): void {
    const { literals, hints } = this;
    const tag = this.block[this.position++];
    this.step++;
    if (tag <= SKOLEM) {
      this.list(literals, this.nextName);
      if (tag !== SUM) hints.size = 0;
      else if (literals.size === 2) this.list(hints, this.nextId);
      else this.reject("a sum must have two arguments");
      steps.node(this.nextId, tag as NodeKind, this.nextName++, literals, hints);
      this.nextId += tag === SKOLEM ? 1 : 1 + literals.size;
    } else if (tag === LEMMA || tag === STRUCTURAL) {
      this.list(literals, this.nextName);
      this.list(hints, this.nextId);
      steps.lemma(this.nextId++, literals, hints, tag === STRUCTURAL);
    } else if (tag === DELETION) steps.deletion(this.list(hints, this.nextId));
    else if (tag === DEATHS) steps.deaths(this.list(literals, this.nextName));
    else if (tag === ROOT) steps.root(this.reference(0));
    else if (tag === EXPECT_DEATHS && this.step === 1) steps.expectDeaths();
    else if (tag === JUMP) {
      this.nextId = this.reference(0);
      this.nextName = this.reference(0);
    } else this.reject(`no step here has the tag ${tag}`);
  }

  /** Seven bits a byte, the lowest first. */
  private natural(): number {
    const block = this.block;
    let value = 0;
    for (let scale = 1; this.position < block.length && scale < 2 ** 56; scale *= 128) {
      const byte = block[this.position++];
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
    this.reject("a number is too long, or is cut off by the end of its block");
  }

  /** The lowest bit is the sign. The next says whether the rest is the magnitude or its distance below `base`. */
  private reference(base: number): number {
    const code = this.natural();
    const rest = Math.floor(code / 4);
    const magnitude = code & 2 ? base - rest : rest;
    if (magnitude < 0 || rest > MAX_NUMBER || magnitude > MAX_NUMBER) this.reject("a number is out of range");
    return code & 1 ? 0 - magnitude : magnitude;
  }

  private list(list: WideList, base: number): WideList {
    const size = this.block[this.position] < 128 ? this.block[this.position++] : this.natural();
    if (size > this.block.length - this.position) this.reject("a list is cut off by the end of its block");
    list.size = 0;
    list.reserve(size);
    const { block } = this;
    const { items } = list;
    const lastShort = block.length - 3;
    let { position } = this;
    for (let i = 0; i < size; i++) {
      // This is `reference` for the usual case of three bytes at most, in 32-bit arithmetic.
      let code = 0;
      let end = position;
      let byte = 128;
      for (let shift = 0; byte >= 128 && shift < 21 && position <= lastShort; shift += 7) {
        byte = block[end++];
        code |= (byte & 127) << shift;
      }
      const rest = code >> 2;
      const magnitude = ((code >> 1) & 1) * (base - 2 * rest) + rest;
      if (byte < 128 && magnitude > 0 && magnitude <= MAX_NUMBER) {
        items[i] = magnitude * (1 - 2 * (code & 1));
        position = end;
      } else {
        this.position = position;
        if ((items[i] = this.reference(base)) === 0) this.reject("a list holds 0");
        position = this.position;
      }
    }
    this.position = position;
    list.size = size;
    return list;
  }

  /** Memory is taken as the bytes come, whatever `size` promises. Stale after the next call. */
  private take(size: number): Uint8Array {
    for (let done = 0, more; done < size; done += more) {
      if (done === this.buffer.length) this.buffer = new Uint8Array(this.buffer.buffer.transfer(2 * done));
      more = this.bytes.read(this.buffer.subarray(done, size));
      if (more === 0) this.reject("the proof is cut short");
    }
    return this.buffer.subarray(0, size);
  }

  /** False at the empty block that ends the proof. */
  private nextBlock(): boolean {
    const head = new DataView(this.take(8).buffer);
    const [stored, size] = [head.getUint32(0, true), head.getUint32(4, true)];
    if (stored > size || size > Math.min(MAX_BLOCK_BYTES, MAX_INFLATION * stored)) {
      this.reject(`no block has ${size} bytes and is stored in ${stored}`);
    }
    this.storedBytes += stored;
    this.position = 0;
    this.block = stored === size ? this.take(stored) : this.inflated(this.take(stored), size);
    return size > 0;
  }

  private inflated(packed: Uint8Array, size: number): Uint8Array {
    try {
      const zlib = process.getBuiltinModule("node:zlib");
      const block = zlib.inflateSync(packed, { maxOutputLength: size, chunkSize: Math.max(size, 64) });
      if (block.length === size) return new Uint8Array(block.buffer, block.byteOffset, size);
    } catch {
      // Said below.
    }
    this.reject("a block is damaged");
  }
}
