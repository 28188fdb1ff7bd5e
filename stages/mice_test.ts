import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as fc from "fast-check";
import { compiled, holds, modelsOf, pathsOf } from "../dev/testing/circuits.ts";
import { guardedChain } from "../dev/testing/guarded_chain.ts";
import { problemOf, projectedModels, sketches } from "../dev/testing/problems.ts";
import { Sandbox } from "../dev/testing/sandbox.ts";
import { isInstalled, sharedFile } from "../dev/testing/surroundings.ts";
import { writeMice } from "../engines/mice/write_mice.ts";
import { MemorySink, memorySource } from "../trusted/base/bytes.ts";
import { InputError } from "../trusted/base/errors.ts";
import { Rejection } from "../trusted/kernel/rejection.ts";
import { checkMice } from "../trusted/links/mice/link.ts";
import { FoldingBuilder } from "../trusted/links/shared/circuit_folding.ts";
import { MICE_SYSTEMS } from "../trusted/links/shared/mice_systems.ts";
import { readDimacs } from "../trusted/languages/dimacs/parser.ts";

function prove(problem, circuit, system) {
  const sink = new MemorySink();
  const counters = writeMice(problem, sink, { circuit, system });
  return { text: sink.text(), counters };
}

const check = (problem, text) => checkMice(problem, memorySource(text), "counted.mice");

/** A decision tree in a fixed order: it never splits, and decides variables that do not matter. */
function decisionTree(problem) {
  const builder = new FoldingBuilder(problem.variables);
  const below = (models, variable) => {
    if (models.length === 0 || variable > problem.variables) return models.length === 0 ? 0 : builder.truth;
    const side = (literal) => below(models.filter((bits) => holds(bits, literal)), variable + 1);
    return builder.decide(variable, side(variable), side(-variable));
  };
  return builder.build(below([...projectedModels(problem)], 1));
}

function assertProves(problem, text) {
  const models = [...projectedModels(problem)];
  const { verdict, circuit } = check(problem, text);
  assert.equal(`${verdict.count}`, `${models.length}`);
  assert.equal(verdict.satisfiable, models.length > 0);
  assert.deepEqual(modelsOf(circuit), models);
  for (const path of pathsOf(circuit)) assert.equal(new Set(path.map(Math.abs)).size, path.length);
}

function sharptraceCount(text) {
  const file = Deno.makeTempFileSync();
  try {
    Deno.writeTextFileSync(file, text);
    const { stderr } = new Deno.Command("sharptrace_checker", { args: ["-t", "1", file] }).outputSync();
    const said = new TextDecoder().decode(stderr);
    return /root model count: (\d+)/.exec(said)?.[1] ?? said;
  } finally {
    Deno.removeSync(file);
  }
}

Deno.test("every system proves the true count, and yields a Decision-DNNF with the true models", async () => {
  const totals = { cacheHits: 0, reforms: 0, satCalls: 0 };
  const property = fc.asyncProperty(sketches("mc", 9), async (sketch) => {
    const problem = problemOf(sketch);
    for (const guide of [(await compiled(problem)).circuit, decisionTree(problem)]) {
      for (const system of MICE_SYSTEMS) {
        const { text, counters } = prove(problem, guide, system);
        for (const name in totals) totals[name] += counters[name];
        assertProves(problem, text);
      }
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 150 });
  for (const [name, total] of Object.entries(totals)) assert.ok(total > 0, `${name} ran ${total} times`);
});

Deno.test("a mutated proof is refused, or still has the true count and models", async () => {
  const moves = fc.array(fc.noBias(fc.nat(99_999)), { minLength: 24, maxLength: 24 });
  let refused = 0;
  const property = fc.asyncProperty(sketches("mc", 6), moves, async (sketch, moves) => {
    const problem = problemOf(sketch);
    const { circuit } = await compiled(problem);
    moves.forEach((move, index) => {
      const lines = prove(problem, circuit, MICE_SYSTEMS[index % MICE_SYSTEMS.length]).text.trim().split("\n").map((
        line,
      ) => line.split(" "));
      const body = problem.clauses.count + 1;
      const words = lines[body + (move >> 5) % (lines.length - body)];
      const position = 1 + (move >> 2) % (words.length - 1);
      const replacements = [[], [-words[position]], [+words[position] + 1], [words[position], 1 + move % 5]];
      words.splice(position, 1, ...replacements[move % 4]);
      try {
        assertProves(problem, lines.map((line) => line.join(" ")).join("\n"));
      } catch (error) {
        if (!(error instanceof Rejection || error instanceof InputError)) throw error;
        refused++;
      }
    });
  });
  await fc.assert(property, { seed: 2, numRuns: 80 });
  assert.ok(refused > 1000);
});

Deno.test("Reform proves once a formula that many sets of clauses come to", () => {
  // Whichever way each x is set, it leaves another copy of the same clause: 2^n sets of clauses, but one formula.
  const size = 8;
  const clauses = Array.from({ length: size }, (_, i) => [[i + 1, size + 1, size + 2], [-i - 1, size + 1, size + 2]]);
  const problem = problemOf({ variables: size + 2, clauses: clauses.flat() });
  const guide = decisionTree(problem);
  assert.ok(prove(problem, guide, "prime").counters.components >= 2 ** size);
  const { text, counters } = prove(problem, guide, "reform");
  assert.ok(counters.components <= size + 2);
  assertProves(problem, text);
});

Deno.test("the semantic systems prove once a function that many formulas come to", () => {
  const problem = problemOf(guardedChain(6, 60));
  const { circuit } = compiled(problem);
  for (const system of ["reform", "annotated"]) {
    const [plain, semantic] = [system, `semantic-${system}`].map((one) => prove(problem, circuit, one).text);
    assert.ok(2 * semantic.length < plain.length, `${semantic.length} against ${plain.length}`);
    assert.equal(`${check(problem, semantic).verdict.count}`, `${2 ** 6 * 61}`);
  }
});

Deno.test("a formula without variables, and one with the empty clause, have proofs", async () => {
  for (const sketch of [{ variables: 0, clauses: [] }, { variables: 2, clauses: [[1, 2], []] }]) {
    const problem = problemOf(sketch);
    const { circuit } = await compiled(problem);
    for (const system of MICE_SYSTEMS) assertProves(problem, prove(problem, circuit, system).text);
  }
});

const hasSharptrace = isInstalled("sharptrace_checker");

Deno.test("sharptrace_checker accepts our traces of random formulas", { ignore: !hasSharptrace }, async () => {
  const property = fc.asyncProperty(sketches("mc", 10), async (sketch) => {
    const problem = problemOf(sketch);
    const { text } = prove(problem, (await compiled(problem)).circuit, "mice");
    assert.equal(sharptraceCount(text), `${projectedModels(problem).size}`);
  });
  await fc.assert(property, { seed: 3, numRuns: 60, examples: [[{ variables: 0, clauses: [] }]] });
});

const corpus = sharedFile("corpus");

Deno.test(
  "both checkers accept our traces of competition instances",
  { ignore: !hasSharptrace || !corpus },
  async () => {
    const rows = readFileSync(join(corpus, "expected.tsv"), "utf8").split("\n").map((row) => row.split("\t"));
    for (
      const file of readdirSync(join(corpus, "competition")).filter((name) => name.includes("track1")).sort().slice(
        0,
        2,
      )
    ) {
      const { problem } = readDimacs(readFileSync(join(corpus, "competition", file)), { file });
      const { text } = prove(problem, (await compiled(problem)).circuit, "mice");
      const count = rows.find((row) => row[1] === file)[2];
      assert.equal(`${check(problem, text).verdict.count}`, count);
      assert.equal(sharptraceCount(text), count);
    }
  },
);

Deno.test("very many unused variables are refused by the system that lists them, and counted by others", async () => {
  using box = new Sandbox({ f: "p cnf 60000 1\n1 2 0\n" });
  const { code, message } = await box.json("certify", "f", "--pipeline=mice");
  assert.equal(code, 3);
  assert.match(message, /limit of 50002 .*mice\.system=prime/);
  for (const flags of [["--pipeline=mice", "--set=mice.system=prime"], ["--pipeline=forget"]]) {
    assert.equal((await box.json("certify", "f", ...flags)).count, `${3n << 59_998n}`);
  }
});
