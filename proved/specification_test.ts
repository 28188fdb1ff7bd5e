import assert from "node:assert/strict";
import * as fc from "fast-check";
import { mutated, mutations } from "../dev/testing/mutations.ts";
import { bruteForce, problemOf, sketches } from "../dev/testing/problems.ts";
import { proved, withProved } from "../dev/testing/proved.ts";
import { sharedFile } from "../dev/testing/surroundings.ts";
import { compile } from "../engines/compile/compiler.ts";
import { MemorySink } from "../trusted/base/bytes.ts";
import { numberedAsWritten } from "../trusted/kernel/formula_file.ts";
import { readInput } from "../trusted/languages/input.ts";

function proofOf(problem, form) {
  const sink = new MemorySink();
  compile(problem, sink, { form });
  return sink.bytes();
}

/** Written here and not by our writer, in one of several layouts. */
function textOf({ variables, clauses, shown }, { weights }, style) {
  const lines = [
    ...shown === undefined ? [] : [shown.slice(0, 2), shown.slice(2)].map((part) => `c p show ${part.join(" ")} 0`),
    ...Array.from({ length: variables }, (_, v) => v + 1).filter((v) => weights.has(v) || weights.has(-v))
      .flatMap((v) => [v, -v]).map((literal) => `c p weight ${literal} ${weights.get(literal) ?? 1} 0`),
  ];
  const body = clauses.filter((clause) => !clause.some((literal) => clause.includes(-literal)));
  const rows = body.map((clause) => [...clause, 0].join(style % 3 === 0 ? "\n" : " \t"));
  const parts = [`p cnf ${variables} ${body.length}`, rows.join(style % 5 === 0 ? " " : "\n")];
  return ["c made at random", ...style % 2 === 0 ? [...lines, ...parts] : [...parts, ...lines]].join("\n")
    .replaceAll("\n", style % 7 === 0 ? "\r\n" : "\n");
}

for (const type of ["mc", "wmc", "pmc", "pwmc"]) {
  Deno.test(`${type}: the proved count is that of brute force`, withProved, () => {
    const property = fc.property(sketches(type, 9), fc.nat(), (sketch, style) => {
      const problem = problemOf(sketch);
      const proof = proofOf(problem, style % 11 < 3 ? "binary" : "text");
      assert.deepEqual(proved(textOf(sketch, problem, style), proof), { count: `${bruteForce(problem).count}` });
    });
    fc.assert(property, { seed: 16, numRuns: 600 });
  });
}

/** `1 2 0`, and its proof. With all weights 1 the count is 3. */
const EITHER = "p cnf 2 1\n1 2 0\n";
const EITHER_PROOF = "2 p 3 -1 2 0\n5 s 4 1 3 3 0\nr 4\n8 a 4 0 6 7 1 2 0\n";

Deno.test("each way to write a weight or a factor means its number", withProved, () => {
  for (
    const [lines, count] of [
      ["c p weight 1 0.25 0", "5/4"],
      ["c p weight -1 .75", "5/4"],
      ["C P WEIGHT 1 25E-2 0\nc p weight 1 1/4 0", "5/4"],
      ["c p weight +1 -1.5e+1 0\nc p weight -1 2. 0", "-28"],
      ["c p weight 1 0 0", "1"],
      ["c MUST MULTIPLY BY 2**70 0", `${3n << 70n}`],
      ["c MUST MULTIPLY BY -1/6", "-1/2"],
      ["c ind 1 0\nc p show 1 2 0", "3"],
      ["c ind 1 2 0\nc t pmc\nc p cnf 9 9\np cnf 2 1\nc weights are uniform", "3"],
    ]
  ) assert.deepEqual(proved(EITHER + lines, EITHER_PROOF), { count }, lines);
});

Deno.test("a file that counters read in different ways is refused", withProved, () => {
  for (
    const lines of [
      ..."x 1 2 0|w 1 0.5|cr 1 0|cind 1 0|%|1|3 0|p cnf 3 1|1_0 0|c t amc-complex|c t pmc|c max 1 0".split("|"),
      ..."c weights 1 1 1 1|c p shown 1 0|c p show 1|c p show 3 0|c p show 1 0 2 0|c MUST SHIFT BY 2 0".split("|"),
      ...["1 0", "1 2 0", "3 1 0", "0 1 0", "1 1/0 0", "1 1e 0", "1 . 0", "1 --1 0"].map((rest) =>
        `c p weight ${rest}`
      ),
      "c p weight 1 0.5 0\nc p weight 1 0.6 0",
      "c MUST MULTIPLY BY 2\nc MUST MULTIPLY BY 2",
      "c one\r-1 0",
      "c p\fshow 1 0",
      "c p show 1 0\nc ind 1 2 0",
      "c t pmc 0",
      "c t mc\nc t wmc",
      "c t mc\nc p show 1 0",
      "c t pmc\nc p show 1 2 0\nc p weight 1 0.25 0",
      "c weights 1e-20000 1 1 1",
    ]
  ) assert.match(proved(EITHER + lines, EITHER_PROOF).reason ?? "", /^the formula is refused/, lines);
  for (const text of ["", "1 2 0\np cnf 2 1", "p cnf 2 2\n1 2 0"]) {
    assert.match(proved(text, EITHER_PROOF).reason, /^the formula is refused/, text);
  }
});

/** Our reader's problem must be what the specification reads, unless one of the two refuses the file. */
async function isReadAlike(bytes) {
  const input = await readInput(bytes, { file: "f" }).catch(() => undefined);
  if (input === undefined || numberedAsWritten(input).clauses.count !== input.problem.clauses.count) return false;
  const { count, reason } = proved(bytes, proofOf(input.problem));
  if (reason?.startsWith("the formula is refused")) return false;
  assert.equal(count ?? reason, `${bruteForce(input.problem).count}`, new TextDecoder().decode(bytes));
  return true;
}

Deno.test("a mutated file that both readers take means the same to both", withProved, async () => {
  let alike = 0;
  const property = fc.asyncProperty(
    sketches("pwmc", 4),
    fc.array(mutations, { minLength: 8 }),
    async (sketch, faults) => {
      const text = `c t pwmc\nc MUST MULTIPLY BY 3 0\n${textOf(sketch, problemOf(sketch), 1)}`;
      for (const fault of faults) alike += await isReadAlike(new TextEncoder().encode(mutated(text, fault)));
    },
  );
  await fc.assert(property, { seed: 16, numRuns: 100 });
  assert.ok(alike > 100, `${alike}`);
});

const PROOFS = sharedFile("proofs");

Deno.test("it rules on the reference proofs as expected", { ignore: withProved.ignore || !PROOFS }, () => {
  const rows = Deno.readTextFileSync(`${PROOFS}/expected.tsv`).trim().split("\n").slice(1).map((row) =>
    row.split("\t")
  );
  assert.ok(rows.length > 0);
  for (const [name, count] of rows) {
    const [formula, proof] = ["cnf", "scpog"].map((suffix) => Deno.readFileSync(`${PROOFS}/${name}.${suffix}`));
    assert.equal(proved(formula, proof).count ?? "reject", count, name);
  }
});
