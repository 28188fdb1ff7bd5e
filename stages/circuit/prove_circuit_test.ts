import assert from "node:assert/strict";
import * as fc from "fast-check";
import { compiled, modelsOf } from "../../dev/testing/circuits.ts";
import { mutated, mutations } from "../../dev/testing/mutations.ts";
import { bruteForce, problemOf, projectedModels, sketches } from "../../dev/testing/problems.ts";
import { sharedFile } from "../../dev/testing/surroundings.ts";
import { readCircuit } from "../../engines/circuits/circuit_reader.ts";
import { writeD4 } from "../../engines/circuits/d4_writer.ts";
import { METHODS } from "../../engines/prove/prove.ts";
import { MemorySink, memorySource } from "../../trusted/base/bytes.ts";
import { InputError } from "../../trusted/base/errors.ts";
import { Rejection } from "../../trusted/kernel/rejection.ts";
import { checkScpog } from "../../trusted/links/scpog/check.ts";
import { readDimacs } from "../../trusted/languages/dimacs/parser.ts";
import { proveCircuit } from "./prove_circuit.ts";

const encoded = (text) => new TextEncoder().encode(text.replaceAll("; ", "\n"));
const anyProblem = fc.oneof(sketches("mc", 9), sketches("pwmc", 9)).map(problemOf);
const anyMethod = fc.noBias(fc.constantFrom(...METHODS));

async function certified(problem, text, method = "structural") {
  const proof = new MemorySink();
  proveCircuit(problem, await readCircuit(encoded(text), "f", problem), proof, {
    file: "f",
    method,
    monolithicSize: 12,
  });
  // An error here is no fault of the circuit's, and must not pass for one.
  try {
    return `${checkScpog(problem, memorySource(proof.bytes())).verdict.count}`;
  } catch (error) {
    assert.fail(`${error}`);
  }
}

async function d4Text(problem, skolem) {
  const sink = new MemorySink();
  writeD4((await compiled(problem)).circuit, sink, { skolem });
  return sink.text();
}

const literalsOf = (problem, bits) =>
  [...problem.shown.keys()].filter((v) => problem.shown[v]).map((v) => (bits >> (v - 1)) & 1 ? v : -v);

Deno.test("every method proves compiled circuits, with Skolem literals or without", async () => {
  const property = fc.asyncProperty(anyProblem, anyMethod, fc.boolean(), async (problem, method, skolem) => {
    assert.equal(await certified(problem, await d4Text(problem, skolem), method), `${bruteForce(problem).count}`);
  });
  await fc.assert(property, { seed: 1, numRuns: 400 });
});

Deno.test("a list of models is proved, though its sums are no decisions and it ignores propagation", async () => {
  const small = fc.oneof(sketches("mc", 5), sketches("pmc", 7)).map(problemOf);
  const property = fc.asyncProperty(small, anyMethod, async (problem, method) => {
    const edges = [...projectedModels(problem)].map((bits) => ["1 2", ...literalsOf(problem, bits), "0"].join(" "));
    const text = ["o 1 0; t 2 0; f 3 0; 1 3 0", ...edges].join("; ");
    assert.equal(await certified(problem, text, method), `${edges.length}`);
  });
  await fc.assert(property, { seed: 2, numRuns: 150 });
});

Deno.test("a mutated circuit is refuted with a true witness, or is still right", async () => {
  const outcomes = { right: 0, malformed: 0, node: 0, assignment: 0 };
  const faults = fc.array(mutations, { minLength: 12 });
  const property = fc.asyncProperty(
    anyProblem,
    anyMethod,
    fc.boolean(),
    faults,
    async (problem, method, skolem, all) => {
      const original = await d4Text(problem, skolem);
      for (const text of all.map((fault) => mutated(original, fault))) {
        const outcome = await certified(problem, text, method).catch((error) => error);
        if (outcome instanceof InputError) outcomes.malformed++;
        else if (!(outcome instanceof Rejection)) {
          assert.equal(outcome, `${bruteForce(problem).count}`);
          outcomes.right++;
        } else if ("node" in outcome.witness) {
          assert.match(text, new RegExp(`^[oa] ${outcome.witness.node} 0$`, "m"));
          outcomes.node++;
        } else {
          // A witness that gives the hidden variables values is about the circuit with its Skolem literals.
          const { assignment } = outcome.witness;
          const view = assignment.length < problem.variables
            ? problem
            : { ...problem, shown: problem.shown.map(() => 1) };
          const bits = assignment.reduce((sum, literal) => literal > 0 ? sum | (1 << (literal - 1)) : sum, 0);
          const { circuit } = await readCircuit(encoded(text), "f", view);
          assert.notEqual(modelsOf(circuit).includes(bits), projectedModels(view).has(bits));
          outcomes.assignment++;
        }
      }
    },
  );
  await fc.assert(property, { seed: 3, numRuns: 150 });
  assert.ok(Object.values(outcomes).every((total) => total >= 10), JSON.stringify(outcomes));
});

Deno.test("a refutation names its node, or its assignment", async () => {
  const either = problemOf({ variables: 2, clauses: [[1, 2]] });
  const cases = [
    ["o 5 0; t 2 0; 5 2 1 0; 5 2 2 0", /node 5 is not deterministic/, { node: 5 }],
    ["nnf 4 4 2; L 1; L 2; A 2 0 1; A 2 2 1", /node 3 is not decomposable.* variable 2/, { node: 3 }],
    ["t 1 0", /true under an assignment that falsifies clause 1/, { assignment: [-1, -2] }],
    ["nnf 1 0 2; L 1", /false under an assignment that the formula allows/, { assignment: [-1, 2] }],
  ];
  for (const [text, message, witness] of cases) await assert.rejects(certified(either, text), { message, witness });
});

Deno.test("Skolem literals are recovered past pure, learned and free literals, or the obstacle is named", async () => {
  const twoFree = "a 1 0; o 2 0; o 3 0; t 4 0; 2 4 1 0; 2 4 -1 0; 3 4 2 0; 3 4 -2 0; 1 2 0; 1 3 0";
  const projected = (clauses) => problemOf({ variables: 4, clauses, shown: [1, 2] });
  assert.equal(await certified(projected([[1, 3], [2, 3]]), twoFree), "4");
  assert.equal(await certified(projected([[1, 3], [2, 3], [3, 4], [3, -4], [-3, 4]]), twoFree), "4");
  assert.equal(await certified(projected([[1, 3], [-1, -3], [2, 3, 4], [-2, -4]]), "t 1 0"), "4");
  await assert.rejects(certified(projected([[1, 2, 3], [-1, -2, -3]]), twoFree), {
    name: "InputError",
    message: /cannot recover this circuit's Skolem literals, because hidden variables link two arguments of node 1/,
  });
});

Deno.test("too few Skolem literals are completed, and wrong ones refuted", async () => {
  const problem = problemOf({ variables: 3, clauses: [[1], [-1, 2], [-2, 3]], shown: [1] });
  assert.equal(await certified(problem, "o 1 0; t 2 0; 1 2 1 2 0"), "1");
  await assert.rejects(certified(problem, "o 1 0; t 2 0; 1 2 1 2 -3 0"), { witness: { assignment: [1, 2, -3] } });
});

Deno.test("a circuit as deep as it is long needs no stack", async () => {
  const variables = Array.from({ length: 5000 }, (_, i) => i + 1);
  const nodes = variables.map((v) => `o ${v} 0`);
  const edges = variables.flatMap((v) => [`${v} 9999 ${v} 0`, ...v < 5000 ? [`${v} ${v + 1} -${v} 0`] : []]);
  const problem = problemOf({ variables: 5000, clauses: [[-1, 1]] });
  const text = [...nodes, "t 9999 0", ...edges, "5000 9999 -5000 0"].join("\n");
  assert.equal(await certified(problem, text), `${2n ** 5000n}`);
});

Deno.test("the shared circuits are certified", { ignore: sharedFile("circuits") === undefined }, async () => {
  const countOf = (formula, circuit) => {
    const { problem } = readDimacs(Deno.readFileSync(sharedFile(formula)), { file: formula });
    return certified(problem, Deno.readTextFileSync(sharedFile(`circuits/${circuit}`)));
  };
  const fromD4 = await countOf("circuits/auto1.cnf", "auto1_d4_2513.nnf");
  assert.equal(await countOf("circuits/auto1.cnf", "auto1_c2d.nnf"), fromD4);
  const expected = Deno.readTextFileSync(sharedFile("corpus/expected.tsv"));
  for (const name of ["mc2022_track1_007", "mc2023_track4_019", "mc2024_track3_153"]) {
    const count = await countOf(`corpus/competition/${name}.cnf`, `${name}.snnf`);
    assert.ok(expected.includes(`\t${name}.cnf\t${count}\t`), name);
  }
});
