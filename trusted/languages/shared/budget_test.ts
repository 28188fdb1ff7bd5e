import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { testdata } from "../../../dev/testing/sandbox.ts";
import { decompress } from "../decompress.ts";
import { readInput } from "../input.ts";

const read = (text, options) => readInput(Buffer.from(text), { file: "f", ...options });
const times = (count, part) => Array.from({ length: count }, (_, i) => part(i)).join(" ");
const words = (width, count = 2) => times(count, (i) => `(declare-const x${i} (_ BitVec ${width}))`);
const HUGE = `(define-const c Int ${"9".repeat(9000)})`;

/** Functions f0 to f30, of which each applies the one before twice. */
const doubling = (sort, body) =>
  `(define-fun f0 ((a ${sort})) ${sort} ${body})` +
  times(30, (i) => `(define-fun f${i + 1} ((a ${sort})) ${sort} (f${i} (f${i} a)))`);

for (
  const [what, text, unit] of [
    ["a wide product", `${words(3000)} (assert (= x0 (bvmul x0 x1)))`, "steps"],
    ["a wide quotient of constants", "(assert (= (_ bv0 3000) (bvudiv (_ bv7 3000) (_ bv9 3000))))", "steps"],
    ["long repeats", `${words(1)} ${"(assert (= #b1 (bvredor ((_ repeat 65536) x0))))".repeat(99)}`, "steps"],
    ["many wide constants", words(65536, 7), "variables"],
    ["many large clauses", `${words(300, 6)} (assert (= x0 (bvmul x1 x2 x3 x4 x5)))`, "literals"],
    ["distinct over many terms", `${words(1)} (assert (distinct ${"x0 ".repeat(999)}))`, "terms"],
    ["functions that double", `${doubling("Bool", `(! a ${":k ".repeat(999)})`)} (assert (f30 true))`, "steps"],
    ["long numbers that fold", `${HUGE} ${doubling("Int", "(- c a)")} (assert (= 0 (f30 1)))`, "steps"],
    [
      "bounds that grow",
      `${HUGE} ${times(99, (i) => `(declare-const n${i} Int)`)} (assert (< 0 n0))
      ${times(98, (i) => `(assert (< (* c n${i}) n${i + 1}))`)}`,
      "steps",
    ],
  ]
) {
  Deno.test(`a small SMT-LIB file is refused for ${what}`, async () => {
    const message = new RegExp(`^f:\\d+: the file goes past the limit of \\d+ ${unit}`);
    await assert.rejects(read(text), { name: "LimitError", message });
  });
}

Deno.test("the limits grow with the file as saved, and not with the reading that a folder names", async () => {
  const text = `${words(65536, 7)} ;${" ".repeat(90_000)}`;
  assert.equal((await read(text)).userVariables, 7 * 65536);
  await assert.rejects(read(gzipSync(text), { reading: 1 }), {
    name: "LimitError",
    message: /variables for a file of/,
  });
});

Deno.test("a chain of functions is not written out at each definition", async () => {
  const chain = times(2000, (i) => `(define-fun f${i + 1} ((a Bool)) Bool (not (f${i} a)))`);
  const { problem } = await read(
    `(declare-const p Bool) (define-fun f0 ((a Bool)) Bool a) ${chain} (assert (f1999 p))`,
  );
  assert.deepEqual([...problem.clauses.literals], [-1]);
});

Deno.test("packed data may be large or expand greatly, but not both", async () => {
  assert.equal((await decompress(gzipSync(Buffer.alloc(2 ** 22)), "f")).length, 2 ** 22);
  const message = /^f: the file goes past the limit of \d+ unpacked bytes for a file of/;
  await assert.rejects(decompress(gzipSync(Buffer.alloc(2 ** 23)), "f"), { name: "LimitError", message });
  const regular = times(400_000, (i) => `-${i + 1} ${i + 2} 0\n`);
  assert.equal((await decompress(gzipSync(regular, { level: 1 }), "f")).length, regular.length);
});

Deno.test("bzip2 data of very many tiny blocks is refused", async () => {
  const packed = Deno.readFileSync(testdata("weighted.cnf.bz2"));
  await assert.rejects(decompress(Buffer.concat(Array(1000).fill(packed)), "f"), /limit of \d+ bzip2 blocks/);
});

const sum = (count, coefficient) => times(count, (i) => `+${coefficient(i)} x${i + 1}`);
const LONG = "0".repeat(20_000);

for (
  const [what, text, unit] of [
    ["x lines", `p cnf 9 1\n${"x1 2 3 4 5 6 7 8 9 0\n".repeat(80_000)}`, "literals"],
    ["cardinality lines", `p cnf+ 1 1\n${"1 ".repeat(300_000)}<= 1\n`, "summands"],
    ["weighted sums", `p cnf+ 1 1\nw ${"2*1 ".repeat(300_000)}<= 1\n`, "summands"],
    ["OPB constraints", `*\n${"+1 x1 >= 1;\n".repeat(150_000)}`, "summands"],
    ["parity lines", `* xor ${"x1 x2 ".repeat(10_000)}1\n`, "summands"],
    ["long partial sums", `*\n+1${LONG} x9999 ${sum(5000, () => 1)} <= 1${LONG};`, "steps"],
    [
      "a diagram of long numbers",
      `*\n${sum(60, (i) => `${3n ** BigInt(40 + i) % 2n ** 60n}${LONG}`)} <= 1${"0".repeat(19)}${LONG};`,
      "steps",
    ],
  ]
) {
  Deno.test(`a small packed file is refused for ${what}`, async () => {
    const message = new RegExp(`^f:.* past the limit of \\d+ ${unit}.* COUNTERSIGN_EXPANSION`);
    await assert.rejects(read(gzipSync(text)), { name: "LimitError", message });
  });
}
