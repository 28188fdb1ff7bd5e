import assert from "node:assert/strict";
import { roundParities } from "./hashing.ts";

Deno.test("bits are read most significant first, across bytes and rounds", () => {
  const bits = Uint8Array.of(0b1011_0100, 0b0001_1110);
  const read = (round: number) =>
    roundParities(Int32Array.of(2, 5, 9), bits, { round, xors: 2 }).map(({ variables, odd }) => [[...variables], odd]);
  assert.deepEqual(read(1), [[[2, 9], true], [[5], false]]);
  assert.deepEqual(read(2), [[[], true], [[2, 5, 9], false]]);
});
