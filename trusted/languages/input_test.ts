import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import * as fc from "fast-check";
import { gateModels } from "../../dev/testing/encodings.ts";
import { bruteForce } from "../../dev/testing/problems.ts";
import { testdata } from "../../dev/testing/sandbox.ts";
import { sharedFile } from "../../dev/testing/surroundings.ts";
import { clauseAt } from "../kernel/formula/problem.ts";
import { decompress } from "./decompress.ts";
import { readInput } from "./input.ts";
import { loadBytes } from "../base/files.ts";

const bytesOf = (text) => typeof text === "string" ? new TextEncoder().encode(text) : Uint8Array.from(text);
const read = (text, options = {}) => readInput(bytesOf(text), { file: "f.cnf", ...options });
const count = async (text, options) => `${bruteForce((await read(text, options)).problem).count}`;
const sample = (name) => Deno.readFileSync(testdata(`${name}`));
const rows = (clauses) => Array.from({ length: clauses.count }, (_, index) => [...clauseAt(clauses, index)]);

Deno.test("every shared input has its expected count or is refused", { ignore: !sharedFile("inputs") }, async () => {
  const [, ...table] = Deno.readTextFileSync(sharedFile("inputs/expected.tsv")).trim().split("\n");
  for (const [file, expected] of table.map((row) => row.split("\t"))) {
    const reading = readInput(await loadBytes(sharedFile(`inputs/${file}`)), { file });
    if (expected === "refuse") {
      await assert.rejects(reading, { name: "InputError", message: new RegExp(`^${file}:\\d+: `) });
      continue;
    }
    const { problem } = await reading;
    const oneFullClause = problem.clauses.count === 1 && problem.clauses.literals.length === problem.variables;
    const found = problem.variables > 20 && oneFullClause
      ? 2n ** BigInt(problem.variables) - 1n
      : bruteForce(problem).count;
    assert.equal(`${found}`, expected, file);
  }
});

Deno.test("the shipped examples have the counts that their comments give", async () => {
  assert.equal(await count(sample("weighted.cnf")), "13/25");
  assert.equal(await count(sample("projected.cnf")), "3");
  assert.equal(await count(sample("projected-weighted.cnf")), "9639/10000");
});

Deno.test("packing, encoding and line ends do not change the problem", async () => {
  const plain = sample("weighted.cnf");
  const text = new TextDecoder().decode(plain);
  const utf16 = (marked) =>
    [...marked].flatMap((character) => [character.charCodeAt(0) & 255, character.charCodeAt(0) >> 8]);
  const forms = {
    "mark and CRLF": `\ufeff${text.replaceAll("\n", "\r\n")}`,
    "CR, tabs and capitals": text.replaceAll("\n", "\r\r").replaceAll(" ", " \t").toUpperCase(),
    "UTF-16": utf16(`\ufeff${text}`),
    "UTF-16 without a mark": utf16(text),
    "UTF-16, big-endian": utf16(`\ufeff${text}`).map((_, i, all) => all[i ^ 1]),
    "any bytes in a comment": [99, 32, 0xe9, 0, 0xff, 0x85, 10, ...plain],
    "gzip of two members": [...gzipSync(plain.subarray(0, 200)), ...gzipSync(plain.subarray(200))],
    "gzip of UTF-16": gzipSync(bytesOf(utf16(`\ufeff${text}`))),
    "xz of two streams": sample("weighted.cnf.xz"),
    "bzip2 of two streams": sample("weighted.cnf.bz2"),
  };
  const { problem } = await read(plain);
  for (const [name, form] of Object.entries(forms)) assert.deepEqual((await read(form)).problem, problem, name);
});

Deno.test("a packed file that is cut short or damaged is refused", async () => {
  const plain = sample("weighted.cnf");
  for (const packed of [gzipSync(plain), sample("weighted.cnf.xz"), sample("weighted.cnf.bz2")].map(bytesOf)) {
    for (const broken of [packed.slice(0, 60), packed.slice(0, -5), packed.with(70, ~packed[70])]) {
      await assert.rejects(read(broken), /^InputError: f.cnf: the \w+ data is damaged or cut short/);
    }
    assert.deepEqual(await decompress(packed, "f", plain.length - 1), plain, "unpacked twice");
  }
});

Deno.test("no part of a packed file is dropped in silence, though the rest would be a whole formula", async () => {
  const [formula, projection] = ["p cnf 2 1\n1 2 0\n", "c p show 1 0\n"].map((text) => gzipSync(text));
  assert.equal(await count([...formula, ...projection, 0, 0]), "2");
  await assert.rejects(read([...formula, 0, 0, ...projection]), /gzip data is damaged .*data follows its end/);
  const packed = sample("weighted.cnf.bz2");
  const second = Buffer.from(packed).indexOf("BZh", 1);
  assert.ok(second > 0);
  for (let size = 3; size < packed.length; size++) {
    if (size !== second) await assert.rejects(read(packed.subarray(0, size)), /bzip2 data is damaged or cut short/);
  }
});

Deno.test("x lines mean odd parity, whatever their length, signs and repeats", async () => {
  const literal = fc.integer({ min: -6, max: 6 }).filter((value) => value !== 0);
  await fc.assert(
    fc.asyncProperty(fc.array(literal, { maxLength: 12, size: "max" }), async (literals) => {
      const isOdd = (bits) => literals.filter((l) => (bits >> Math.abs(l) - 1 & 1) === Number(l > 0)).length % 2 === 1;
      const { problem, userVariables } = await read(`p cnf 6 1\nx${literals.join(" ")} 0`);
      assert.deepEqual(gateModels(problem, userVariables), [...Array(64).keys()].filter(isOdd));
    }),
    { seed: 1, numRuns: 100 },
  );
});

Deno.test("clauses and x lines are also given as they stand in the file", async () => {
  const { written, problem } = await read("p cnf 3 4\n1 -1 0\nx 1 -2 0\n2 2 3 0\n0\n");
  assert.deepEqual([rows(written.clauses), rows(written.xors)], [[[1, -1], [2, 2, 3], []], [[1, -2]]]);
  assert.deepEqual(rows(problem.clauses).slice(0, 2), [[2, 3], []]);
});

for (
  const [what, text, expected, warning] of [
    ["words after the header, and no closing 0", "p cnf 3 1 0 x\nc p show 1\n1 2 0 c why\nc p show 2", "3"],
    ["a comment within a clause", "p cnf 2 1\n1\nc--\n+2 0", "3"],
    ["a weight of 0 without a closing 0", "p cnf 1 0\nc p weight 1 0\nc p weight -1 .5E+1", "5"],
    ["a factor as a power", "p cnf 1 0\nc MUST MULTIPLY BY 2**70", `${2n ** 71n}`],
    ["a lone negative literal", "p cnf 1 1\nc p weight -1 1/3 0\n1 0", "2/3", /:2: .* 1 - w/],
    ["a lone large weight that is hidden", "p cnf 2 0\nc ind 1 0\nc p weight 2 7 0", "2", /:3: .*hidden/],
    ["clauses after %", "p cnf 1 0\n%\n1 0", "2", /:2: % ends the formula/],
  ]
) {
  Deno.test(`DIMACS: ${what}`, async () => {
    assert.equal(await count(text), expected);
    assert.match((await read(text)).warnings.join("\n"), warning ?? /^$/);
  });
}

Deno.test("malformed or ambiguous DIMACS is refused with its line and cause", async () => {
  for (
    const [line, cause] of [
      ["1 2", /no closing 0/],
      ["1 2\n%\n0", /no closing 0/],
      ["1\nx 2 0", /no closing 0/],
      ["1 2.0 0", /found "2.0"/],
      ["1-2 0", /found "1-2"/],
      ["1 -0 0", /found "-0"/],
      ["1 x2 0", /found "x2"/],
      ["1\u00a02 0", /found "1\\u00a02"/],
      ["4294967297 0", /past the limit/],
      ["z", /expected a clause or a comment/],
      ["p cnf 3 1", /differs from the one on line 1/],
      ["c p show 1 0 2 0", /expected the end of the line/],
      ["c p show -1 0", /negative literal/],
      ["c p weight 1 0,5 0", /expected a number/],
      ["c p weight 1 1/0 0", /divides by zero/],
      ["c p weight 1 -1 0\n1 0", /outside \[0, 1\]/],
      ["c p weight 0 1 0", /0 is no literal/],
      ["p cnf -2 1", /negative number/],
      ["c t wmcc", /problem type/],
      ["c MUST MULTIPLY BY 2**99999999999", /past the limit/],
    ]
  ) {
    for (const end of ["\n", "\r\n", "\r"]) {
      const message = new RegExp(`^f.cnf:2: .*${cause.source}`);
      await assert.rejects(read(`p cnf 2 1\n${line}`.replaceAll("\n", end)), { name: "InputError", message });
    }
  }
  await assert.rejects(read("1 0\np cnf 1 1"), /f.cnf:1: a clause stands before/);
  await assert.rejects(read("c t mc\nc t wmc\np cnf 1 0"), /f.cnf:2: the problem type is wmc here, but mc on line 1/);
  await assert.rejects(read("c MUST MULTIPLY BY 2\n".repeat(2)), /f.cnf:2: there is already a factor, on line 1/);
  await assert.rejects(read([0xff, 0xfe, 0, 0, 112, 0, 0, 0]), /UTF-32/);
  await assert.rejects(read([0x50, 0x4b, 3, 4, 0]), /zip file/);
  await assert.rejects(loadBytes(import.meta.dirname), /a folder/);
  await assert.rejects(loadBytes("no such.cnf"), /no such.cnf: there is no such file/);
});

Deno.test("the flag that a refusal names overrides the header, with a warning", async () => {
  for (const text of ["p cnf 2 1\n1 3 0", "p cnf 3 2\n1 3 0"]) {
    await assert.rejects(read(text), /--ignore-header/);
    assert.equal(await count(text, { ignoreHeader: true }), "6");
    assert.match((await read(text, { ignoreHeader: true })).warnings[0], /the header says/);
  }
});
