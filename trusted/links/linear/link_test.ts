import assert from "node:assert/strict";
import * as fc from "fast-check";
import { clausesOf, linearBruteForce, linearModels, linearSketches, opbText } from "../../../dev/testing/linear.ts";
import { bruteForce, problemOf } from "../../../dev/testing/problems.ts";
import { proveLinear } from "../../../engines/linear/prove.ts";
import { MemorySink, memorySource } from "../../base/bytes.ts";
import { constraintsOf } from "../shared/constraint.ts";
import { readInput } from "../../languages/input.ts";
import { Chain } from "../../kernel/chain.ts";
import { checkLink } from "./link.ts";

const anySketch = (size) => fc.oneof(...["mc", "wmc", "pmc", "pwmc"].map((type) => linearSketches(type, size)));

async function read(text, options) {
  const bytes = typeof text === "string" ? new TextEncoder().encode(text) : text;
  return (await readInput(bytes, { file: "f", linear: true, ...options })).problem;
}

function prove(problem, method, memoryBytes = 1e9) {
  const proof = new MemorySink();
  proveLinear({ ...problem, constraints: constraintsOf(problem) }, proof, { method, memoryBytes });
  return proof.text();
}

function check(problem, text, needsCircuit = false) {
  const { verdict } = checkLink(problem, { files: { proof: "p" } }, { open: () => memorySource(text), needsCircuit });
  return `${verdict.count} ${verdict.satisfiable}`;
}

const said = ({ count, satisfiable }) => `${count} ${satisfiable}`;

function assertCounts(problem, wanted) {
  for (const proof of [prove(problem, "auto"), prove(problem, "search"), prove(problem, "search", 2000)]) {
    for (const needsCircuit of [false, true]) assert.equal(check(problem, proof, needsCircuit), wanted);
  }
}

Deno.test("searches and sweeps give the count of brute force, for any coefficients, weights and projection", async () => {
  const property = fc.asyncProperty(anySketch(9), async (sketch) => {
    assertCounts(await read(opbText(sketch)), said(linearBruteForce(sketch)));
  });
  await fc.assert(property, { seed: 1, numRuns: 2000 });
});

Deno.test("parity lines and != count too", async () => {
  const lists = fc.array(fc.tuple(fc.uniqueArray(fc.nat(6), { minLength: 1 }), fc.nat(1)), { maxLength: 3 });
  const property = fc.asyncProperty(anySketch(7), lists, fc.nat(3), async (sketch, drawn, barred) => {
    const parities = drawn.map(([list, odd]) => [[...new Set(list.map((i) => i % sketch.variables))], odd]);
    const ones = (bits, list) => list.filter((i) => bits >> i & 1).length;
    const all = Array.from({ length: sketch.variables }, (_, i) => i);
    const lines = parities.map(([list, odd]) => `* xor ${list.map((i) => `x${i + 1}`).join(" ")} ${odd}`);
    const text = new TextDecoder().decode(opbText(sketch)).replace(/(?<=#constraint= )\d+/, (count) => +count + 1);
    const problem = await read(
      [text, `${all.map((i) => `+1 x${i + 1}`).join(" ")} != ${barred} ;`, ...lines].join("\n"),
    );
    const models = new Set(
      linearModels(sketch)
        .filter((bits) => ones(bits, all) !== barred && parities.every(([list, odd]) => ones(bits, list) % 2 === odd)),
    );
    assertCounts(problem, said(bruteForce(clausesOf(sketch, models))));
  });
  await fc.assert(property, { seed: 2, numRuns: 500 });
});

Deno.test("integers under --int-bits count as brute force says, as linear constraints and as clauses", async () => {
  const RELATIONS = { "<=": (a, b) => a <= b, "<": (a, b) => a < b, ">=": (a, b) => a >= b, "=": (a, b) => a === b };
  const small = fc.integer({ min: -4, max: 4 });
  const atom = fc.tuple(fc.constantFrom(...Object.keys(RELATIONS)), small, small, fc.integer({ min: -9, max: 9 }));
  // Nothing bounds z, and x and y are each tied to it, so all three are without bounds.
  const window = [-4, -3, -2, -1, 0, 1, 2, 3];
  const property = fc.asyncProperty(
    fc.noBias(fc.array(atom, { maxLength: 3 })),
    fc.boolean(),
    async (atoms, projects) => {
      const text = `(declare-const x Int) (declare-const y Int) (declare-const z Int) (declare-const p Bool)
      ${projects ? "(declare-projvar x y)" : ""} (assert (not p))
      ${atoms.map(([name, a, b, c]) => `(assert (${name} (+ (* ${a} (- x z)) (* ${b} (- y z))) ${c}))`).join("")}`;
      const models = window.flatMap((x) =>
        window.flatMap((y) =>
          window.filter((z) => atoms.every(([name, a, b, c]) => RELATIONS[name](a * (x - z) + b * (y - z), c)))
            .map((z) => projects ? `${x} ${y}` : `${x} ${y} ${z}`)
        )
      );
      const wanted = `${new Set(models).size} ${models.length > 0}`;
      const [problem, encoded] = [await read(text, { intBits: 3 }), await read(text, { intBits: 3, linear: false })];
      assert.deepEqual([problem.clauses.count, encoded.constraints], [0, undefined]);
      assertCounts(problem, wanted);
      assert.equal(check(encoded, prove(encoded, "search")), wanted);
    },
  );
  await fc.assert(property, { seed: 3, numRuns: 300 });
});

Deno.test("any proof at all is rejected, or gives the true count", async () => {
  let accepted = 0;
  const picks = fc.array(fc.noBias(fc.nat(999)), { minLength: 40, maxLength: 40 });
  const property = fc.asyncProperty(anySketch(6), picks, async (sketch, picks) => {
    const [problem, wanted] = [await read(opbText(sketch)), said(linearBruteForce(sketch))];
    const literals = picks.map((pick) => (1 + (pick >> 1) % sketch.variables) * (pick & 1 ? 1 : -1));
    // A random search: each line that the checker refuses is drawn again.
    const lines = [];
    const merges = picks.slice(0, 4).map((pick) => `m ${pick % 6} ${(pick >> 4) % 3}\n`).join("");
    const attempts = [9, 40].map((length) =>
      `p linear 1 sweep\n${merges}o ${[...new Set(literals.slice(0, length).map(Math.abs))].join(" ")} 0`
    );
    for (const literal of [0, ...literals]) {
      if (literal !== 0) lines.push(`${literal % 3 === 0 ? "f\n" : ""}d ${literal}`);
      attempts.push(["p linear 1 search", ...lines].join("\n"));
      try {
        check(problem, attempts.at(-1));
      } catch ({ message }) {
        if (!/end of the file/.test(message)) lines.pop();
      }
    }
    for (const proof of attempts) {
      try {
        assert.equal(check(problem, proof), wanted);
        accepted++;
      } catch (error) {
        if (error.name !== "Rejection") throw error;
      }
    }
  });
  await fc.assert(property, { seed: 4, numRuns: 400 });
  assert.ok(accepted > 150, `${accepted}`);
});

Deno.test("each rule has a proof that breaks only it", async () => {
  const constraints = "+2 x1 +1 x2 +1 x3 >= 2 ;\n+1 x4 +1 x5 >= 1 ;\n";
  const [plain, projected] = await Promise.all(
    ["", "* p show 1 2 4 5 0\n"].map((show) => read(`* #variable= 5 #constraint= 2\n${show}${constraints}`)),
  );
  const proof = (text) => `p linear 1 ${text.replaceAll("|", "\n")}\n`;
  for (const text of ["search|d 1|c both|f|d -4", "sweep|o 5 3 1 4 2 0"]) {
    assert.equal(check(plain, proof(text)), "15 true");
  }
  assert.equal(check(projected, proof("search|d 1|d 4")), "9 true");
  const cases = [
    [plain, "search|d 1", /^p:2: expected a decision for the part with variable 4, found the end of the file/],
    [plain, "search|d 4|d 1", /^p:2: 4 is not an open literal of the part with variable 1/],
    [plain, "search|d 2|d 2", /^p:3: 2 is not an open literal/],
    [plain, "search|d 0", /^p:2: 0 is not an open literal/],
    [plain, "search|d 1|d 4|d 5", /^p:4: the proof goes on after the count is found/],
    [projected, "search|d 3", /^p:2: the hidden 3 is decided before the shown variable 1/],
    [plain, "sweep|o 1 2 3 4 0", /^p:2: the order lacks variable 5/],
    [plain, "sweep|o 1 2 3 4 5 1 0", /^p:2: the order has a variable twice/],
    [plain, "sweep|o 1 2 3 4 5 -1 0", /^p:2: there is no shown variable -1/],
    [projected, "sweep|o 1 2 3 4 5 0", /^p:2: there is no shown variable 3/],
    [plain, "guess", /^p:1: expected "search" or "sweep"/],
  ];
  for (const [problem, text, message] of cases) {
    assert.throws(() => check(problem, proof(text)), { name: "Rejection", message });
  }
  assert.throws(() => check(plain, "p linear 1 search\nd 1"), /found the end of the file/);
  assert.throws(() => check(plain, "p linear 2 search\n"), /expected "p linear 1"/);
  await assert.rejects(new Chain(plain).add({ kind: "scpog", files: {} }, {}), /cannot speak of linear constraints/);
});

Deno.test("parts with the same variables and rows but other needs are told apart, and equal ones are proved once", async () => {
  for (const unit of [1n, 10n ** 30n]) {
    const terms = Array.from({ length: 60 }, (_, i) => `+${unit} x${i + 1}`);
    const problem = await read(`* #variable= 60 #constraint= 1\n${terms.join(" ")} = ${30n * unit} ;`);
    const proof = prove(problem, "search");
    assert.equal(check(problem, proof), "118264581564861424 true");
    assert.ok(proof.split("\n").length < 1000);
  }
});

Deno.test("clauses are a special case, and a long search needs no stack", () => {
  const size = 3000;
  const problem = problemOf({ variables: size, clauses: [Array.from({ length: size }, (_, i) => i + 1)] });
  assert.equal(check(problem, prove(problem, "search")), `${2n ** BigInt(size) - 1n} true`);
});
