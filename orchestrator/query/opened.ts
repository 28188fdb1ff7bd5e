/** All that questions need, and its bytes on the way to another process of the same installation. */
import { UserCircuit } from "../../engines/query/user_circuit.ts";
import { type NamedProblem, UserFormula } from "../../engines/query/user_formula.ts";
import type { ByteSink } from "../../trusted/base/bytes.ts";
import type { Lineage } from "../../trusted/links/shared/lineage.ts";
import { Rational } from "../../trusted/kernel/formula/rational.ts";
import type { Input } from "../../trusted/kernel/formula/input.ts";

/** What `certify` says about a formula beside its count. */
export type Remarks = Pick<Input, "notes" | "warnings" | "trusted">;

export interface Opened extends NamedProblem, Remarks {
  readonly lineage: Lineage;
  /** Says how to get what the circuit lacks. */
  readonly remedy: string;
}

/** What stands in JSON for a value that it has no form for. */
type Stub =
  | { readonly $: "rational" | "integer"; readonly text: string }
  | { readonly $: "map"; readonly entries: [unknown, unknown][] }
  | { readonly $: "words" | "bytes"; readonly start: number; readonly end: number };

const LINE_END = 10;

export function libraryRemedy(formula: string): string {
  return `ask the formula itself: query(${JSON.stringify(formula)})`;
}

export function circuitOf(opened: Opened): UserCircuit {
  return new UserCircuit(new UserFormula(opened), opened.lineage, opened.remedy);
}

/** A line of JSON, and then the bytes of its typed arrays. */
export function pack(opened: Opened, sink: ByteSink): void {
  const arrays: Uint8Array[] = [];
  let size = 0;
  const head = JSON.stringify(opened, (_, value: unknown): unknown => {
    if (value instanceof Rational) return { $: "rational", text: `${value}` } satisfies Stub;
    if (typeof value === "bigint") return { $: "integer", text: `${value}` } satisfies Stub;
    if (value instanceof Map) return { $: "map", entries: [...value] } satisfies Stub;
    if (!(value instanceof Int32Array || value instanceof Uint8Array)) return value;
    arrays.push(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    const $ = value instanceof Int32Array ? "words" : "bytes";
    return { $, start: size, end: size += value.byteLength } satisfies Stub;
  });
  for (const bytes of [new TextEncoder().encode(`${head}\n`), ...arrays]) sink.write(bytes);
}

export function unpack(packed: Uint8Array): Opened {
  const body = packed.indexOf(LINE_END) + 1;
  return JSON.parse(new TextDecoder().decode(packed.subarray(0, body)), (_, value: Stub | null): unknown => {
    if (value?.$ === undefined) return value;
    if ("text" in value) return value.$ === "integer" ? BigInt(value.text) : Rational.restored(value.text);
    if (value.$ === "map") return new Map(value.entries);
    const bytes = new Uint8Array(packed.subarray(body + value.start, body + value.end));
    return value.$ === "words" ? new Int32Array(bytes.buffer) : bytes;
  });
}
