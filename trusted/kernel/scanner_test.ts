import assert from "node:assert/strict";
import * as fc from "fast-check";
import { memorySource } from "../base/bytes.ts";
import { InputError } from "../base/errors.ts";
import { IntList } from "../base/int_list.ts";
import { Scanner } from "./scanner.ts";

function lists(text: string | Uint8Array, piece = Infinity): number[][] {
  const source = memorySource(text);
  const scanner = new Scanner({ read: (buffer) => source.read(buffer.subarray(0, piece)) }, "f");
  const list = new IntList();
  const lines = [];
  while (scanner.nextLine()) {
    scanner.list(list);
    lines.push([...list.view()]);
  }
  return lines;
}

Deno.test("integers of every length come back, whatever the spacing and the size of the reads", () => {
  const integer = fc.tuple(fc.noBias(fc.integer({ min: 1, max: 2 ** 31 - 1 })), fc.nat(30), fc.boolean())
    .map(([value, shift, negative]) => (value >> shift || 1) * (negative ? -1 : 1));
  const layout = fc.tuple(fc.constantFrom(" ", " ", "\t", "  "), fc.constantFrom("\n", "\r\n", " \n\n"));
  return fc.assert(
    fc.property(fc.array(fc.array(integer)), layout, fc.integer({ min: 1, max: 99 }), (lines, [gap, end], piece) => {
      assert.deepEqual(lists("\ufeff" + lines.map((line) => [...line, 0].join(gap)).join(end), piece), lines);
    }),
    { seed: 1, numRuns: 300 },
  );
});

Deno.test("a line may be longer than the buffer", () => {
  const long = Array.from({ length: 100_000 }, (_, i) => i + 1);
  assert.deepEqual(lists(`1 0\n${long.join(" ")} 0\n2 0`), [[1], long, [2]]);
});

Deno.test("bad syntax is refused with its line", () => {
  assert.throws(() => lists("1 0\n\n1 2147483648 0"), /f:3: expected an integer of magnitude at most 2147483647/);
  assert.throws(() => lists("1 -4294967297 0"), /f:1: expected an integer of magnitude/);
  assert.throws(() => lists("1 2\n3 0"), /f:1: expected an integer, found the end of the line/);
  assert.throws(() => lists("1 0 2"), /f:1: expected the end of the line, found "2"/);
  for (const word of ["-", "--1", "1-2", "12345x", "1.5", "é", "1:", "/", "\0"]) {
    assert.throws(() => lists(`1 ${word} 0`), /f:1: expected an integer, found "/);
  }
  assert.throws(() => lists(Uint8Array.of(0xff, 0xfe, 49, 0)), /f:1: the file is in UTF-16/);
  assert.throws(() => lists(Uint8Array.of(0x1f, 0x8b, 8, 0)), /f:1: the file is packed with gzip/);
  assert.throws(() => lists("1 0\r2 0\r"), /f:1: lines end with a carriage return alone/);
  assert.throws(() => new Scanner(memorySource(""), "f", InputError).expected("a header"), InputError);
});

Deno.test("words are matched whole, and prefixes in part", () => {
  const scanner = new Scanner(memorySource("as x1 rest of it\nlast"), "f");
  scanner.nextLine();
  assert.deepEqual([scanner.accept("a"), scanner.accept("as"), scanner.skipPrefix("x")], [false, true, true]);
  assert.deepEqual([scanner.atInt(), scanner.int(), scanner.atInt(), scanner.word()], [true, 1, false, "rest"]);
  scanner.skipLine();
  assert.deepEqual([scanner.nextLine(), scanner.word(), scanner.line, scanner.nextLine()], [true, "last", 2, false]);
});
