import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { lines } from "../../../dev/testing/costly_formulas.ts";
import { readInput } from "../input.ts";
import { ALLOWANCES } from "./limits.ts";

const read = (text) => readInput(new TextEncoder().encode(text), { file: "f" });
const weights = (count, weight) => lines(count, (variable) => `c p weight ${variable} ${weight}`);

Deno.test("a short file that stands for a huge number meets a limit, at its line", async () => {
  const cases = [
    ["c\np cnf 5000000 0\n", 2],
    ["p cnf 1 0\nc MUST MULTIPLY BY 2**5000000\n", 2],
    ["p cnf 3000000 0\nc MUST MULTIPLY BY 2**3000000\n", 1],
    [`p cnf 100 0\n${weights(100, "3E-9999")}`, 44],
    ["* OPB\n+1 x5000000 >= 1;\n", 2],
  ];
  for (const [text, line] of cases) {
    await assert.rejects(read(text), { name: "LimitError", message: RegExp(`^f:${line}: .* past the limit of 41`) });
  }
});

Deno.test("packing buys neither variables nor digits", async () => {
  const texts = [`p cnf 4300000 0\n${" ".repeat(200_000)}`, `p cnf 50 0\n${weights(50, `0.${"3".repeat(10_000)}`)}`];
  for (const text of texts) {
    await read(text);
    await assert.rejects(readInput(gzipSync(text), { file: "f" }), { name: "LimitError", message: /bits called for/ });
  }
});

Deno.test("ordinary exponents are free, and a longer file may have more variables", async () => {
  assert.equal((await read(`p cnf 4194304 0\n${weights(5000, "1.2e-24")}`)).problem.weights.size, 10_000);
  assert.equal((await read(`p cnf 1000 0\n${weights(1000, "1e-300")}`)).problem.weights.size, 2000);
  assert.equal((await read(`p cnf 4300000 1\n${"1 ".repeat(60_000)}0\n`)).problem.variables, 4_300_000);
});

Deno.test("one digit too many is refused wherever the number stands, in any format", async () => {
  const places = [["p cnf 1 0\nc p weight 1 0.", "\n"], ["* OPB\n+", " x1 >= 1;"], [";\n(assert (< 1 ", "))"]];
  for (const [before, after] of places) {
    for (const blanks of [0, ALLOWANCES.digits.free - before.length, ALLOWANCES.digits.free - before.length + 1]) {
      const text = " ".repeat(blanks) + before + "7".repeat(ALLOWANCES.digits.free + 1) + after;
      await assert.rejects(read(text), { name: "LimitError", message: /^f:2: .* limit of 250000 digits in a row/ });
    }
  }
  const { factor } = (await read(`p cnf 1 0\nc MUST MULTIPLY BY ${"0".repeat(ALLOWANCES.digits.free - 1)}7\n`)).problem;
  assert.equal(`${factor}`, "7");
});
