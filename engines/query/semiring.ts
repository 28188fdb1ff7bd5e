import type { Operations } from "./evaluate.ts";

/** A commutative semiring, with a value for each literal. */
export interface Semiring<Value> extends Operations<Value> {
  /** `weight` is the literal's weight under the query's conditions. */
  label(literal: number, weight: { readonly numerator: bigint; readonly denominator: bigint }): Value;
}

/** The first member of a semiring that a user's value lacks, or undefined if it has all. */
export function lackingInSemiring(value: unknown): string | undefined {
  const members: Record<string, unknown> = Object(value);
  return ["zero", "one"].find((name) => members[name] === undefined) ??
    ["plus", "times", "label"].find((name) => typeof members[name] !== "function");
}
