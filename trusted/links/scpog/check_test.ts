import assert from "node:assert/strict";
import * as fc from "fast-check";
import { mutated, mutations } from "../../../dev/testing/mutations.ts";
import { bruteForce, problemOf, sketches } from "../../../dev/testing/problems.ts";
import { proved, withProved } from "../../../dev/testing/proved.ts";
import { compile } from "../../../engines/compile/compiler.ts";
import { MemorySink, memorySource } from "../../base/bytes.ts";
import { Rational } from "../../kernel/formula/rational.ts";
import { Rejection } from "../../kernel/rejection.ts";
import { checkScpog } from "./check.ts";

const EITHER = { variables: 2, clauses: [[1, 2]] };
const EITHER_PROOF = "2 p 3 -1 2 0; 5 s 4 1 3 3 0; r 4; 8 a 4 0 6 7 1 2 0";
const UNIT = { variables: 1, clauses: [[1]] };
const HIDDEN = { variables: 2, clauses: [[1], [2]], shown: [1] };

async function verdictOf(sketch, proof) {
  const source = memorySource(proof.replaceAll("; ", "\n"));
  return (await checkScpog(problemOf(sketch), source, { file: "f" })).verdict;
}

const ACCEPTED = [
  ["comments and blank lines", EITHER, `c one; ; ${EITHER_PROOF}; c two`, "3"],
  [
    "gaps and any order of node names",
    EITHER,
    "20 p 90 -1 2 0; 700 s 8 1 90 21 0; r 8; 9000 a 8 0 701 702 1 20 0",
    "3",
  ],
  ["a structural lemma", EITHER, "2 p 3 -1 2 0; 5 as -3 -1 0 3 0; 6 s 4 1 3 5 0; r 4; 9 a 4 0 7 8 1 2 0", "3"],
  ["hints after the conflict", UNIT, "2 p 2 1 0; r 2; 4 a 2 0 1 2 77 0", "1"],
  ["a literal as the root", UNIT, "r 1", "1"],
  ["the one-node proof of a tautology", { variables: 3, clauses: [] }, "1 p 4 0; r 4", "8"],
  ["a Skolem node as the root", { variables: 2, clauses: [[2]], shown: [1] }, "2 t 3 2 0; r 3", "2"],
  ["an empty input clause", { variables: 1, clauses: [[]] }, "r 0", "0"],
  ["a lemma over a hidden variable", HIDDEN, "3 a 2 0 2 0; 4 t 3 2 0; 5 p 4 1 3 0; r 4; 8 a 4 0 1 4 5 0", "1"],
  ["an unreachable node", EITHER, `${EITHER_PROOF}; 9 p 5 4 0`, "3"],
  ["weights that add up to 0", { ...EITHER, weights: [[2, 3, 1], [-2, -3, 1], [1, 1, 2]] }, EITHER_PROOF, "3"],
];

for (const [name, sketch, proof, count] of ACCEPTED) {
  Deno.test(`SCPOG allows ${name}`, async () => assert.equal(`${(await verdictOf(sketch, proof)).count}`, count));
}

/** Each proof is complete and right but for the one rule. */
const REJECTED = [
  [EITHER, `${EITHER_PROOF}; 9 x 0`, 'f:5: expected a, as, p, s or t, found "x"'],
  [EITHER, `${EITHER_PROOF}; d 8 0`, 'f:5: expected a clause identifier, r, D or c, found "d"'],
  [EITHER, EITHER_PROOF.slice(0, -2), "f:4: expected an integer, found the end of the line"],
  [EITHER, `${EITHER_PROOF} 0`, 'f:4: expected the end of the line, found "0"'],
  [EITHER, `${EITHER_PROOF}; 8 a 4 0 8 0`, "f:5: clause identifier 8 is not above 8, the last one used"],
  [EITHER, EITHER_PROOF.replace("8 a", "7 a"), "f:4: clause identifier 7 is not above 7, the last one used"],
  [UNIT, "1 a 1 0 1 0; r 1", "f:1: clause identifier 1 is not above 1, the last one used"],
  [UNIT, "1000000000000000 p 2 1 0; r 1", "f:1: clause identifiers may not pass 1000000000000000"],
  [UNIT, "2 p 1 0; r 1", "f:1: node 1 is not a new variable"],
  [UNIT, "2 p 2 0; 3 p 2 0; r 1", "f:2: node 2 is not a new variable"],
  [UNIT, "2 p 9 0; 3 p 9 0; r 1", "f:2: node 9 is not a new variable"],
  [UNIT, "2 p 2 2 0; r 1", "f:1: variable 2 is not declared"],
  [UNIT, "2 a 1 -5 0 1 0; r 1", "f:1: variable 5 is not declared"],
  [UNIT, "2 p 2 0; 3 p 3 -2 0; r 1", "f:2: node 3 has the negation of node 2 as an argument"],
  [UNIT, "2 s 2 0 1 0; r 1", "f:1: node 2 has 0 as an argument"],
  [HIDDEN, "3 p 3 1 2 0; r 3; 6 a 3 0 1 2 3 0", "f:1: node 3 has hidden variable 2 outside a Skolem node"],
  [HIDDEN, "3 t 3 1 2 0; r 3", "f:1: node 3 has 1 as an argument, but a Skolem node holds only hidden variables"],
  [UNIT, "2 p 2 0; 3 t 3 2 0; r 1", "f:2: node 3 has 2 as an argument, but a Skolem node holds only hidden variables"],
  [EITHER, EITHER_PROOF.replace("6 7 1 2", "6 7 1"), "f:4: the hints reach no conflict"],
  [EITHER, EITHER_PROOF.replace("6 7 1 2", "1 6 7 1 2"), "f:4: hint 1 is neither a unit nor a conflict"],
  [EITHER, EITHER_PROOF.replace("6 7 1 2", "8"), "f:4: hint 8 names a deleted or unknown clause"],
  [EITHER, EITHER_PROOF.replace("6 7 1 2", "-1"), "f:4: hint -1 names a deleted or unknown clause"],
  [HIDDEN, "3 t 3 2 0; 9 p 4 1 3 0; r 4; 12 a 4 0 4 0", "f:4: hint 4 names a deleted or unknown clause"],
  [UNIT, "2 a 1 0 1 0; D 2 0; 3 a 1 0 2 0; r 1", "f:3: hint 2 names a deleted or unknown clause"],
  [EITHER, "2 s 3 1 2 0; r 3; 5 a 3 0 3 4 1 0", "f:1: the hints reach no conflict"],
  [UNIT, "2 s 2 -1 -1 1 0; r 1", "f:1: exclusion may not rest on input clause 1"],
  [UNIT, "2 as 1 0 1 0; r 1", "f:1: exclusion may not rest on input clause 1"],
  [UNIT, "2 a 1 0 1 0; 3 s 2 -1 -1 2 0; r 1", "f:2: exclusion may not rest on clause 2, which is not structural"],
  [UNIT, "2 a 1 0 1 0; 3 as 1 0 2 0; r 1", "f:2: exclusion may not rest on clause 2, which is not structural"],
  [EITHER, `${EITHER_PROOF}; D 1 0`, "f:5: clause 1 cannot be deleted: it is no living forward clause"],
  [EITHER, `${EITHER_PROOF}; D 2 0`, "f:5: clause 2 cannot be deleted: it is no living forward clause"],
  [UNIT, "2 a 1 0 1 0; D 2 2 0; r 1", "f:2: clause 2 cannot be deleted: it is no living forward clause"],
  [
    EITHER,
    `${EITHER_PROOF}; 9 as -3 2 0 4 0; D 9 0`,
    "f:6: clause 9 cannot be deleted: it is no living forward clause",
  ],
  [EITHER, `${EITHER_PROOF}; r 4`, "f:5: the root is declared twice"],
  [EITHER, EITHER_PROOF.replace("r 4; ", ""), "f: no root is declared"],
  [UNIT, "r 2", "f: root 2 is not a declared node"],
  [UNIT, "2 p 2 -1 0; r -2; 4 a -2 0 1 3 0", "f: the root declaration has the negation of node 2 as an argument"],
  [{ ...UNIT, shown: [] }, "r 1", "f: the root declaration has hidden variable 1 outside a Skolem node"],
  [EITHER, "2 p 3 1 0; r 3", "f: the root is never derived"],
  [EITHER, "r 1", "f: the root is never derived"],
  [EITHER, "r 0", "f: the empty clause is never derived"],
  [EITHER, "2 p 3 0; r 3", "f: the circuit does not imply clause 1"],
  [HIDDEN, "3 t 3 -2 0; 4 p 4 1 3 0; r 4; 7 a 4 0 1 3 4 0", "f: the circuit does not imply clause 2"],
  [
    { variables: 2, clauses: [[1, 2], [2]] },
    "3 p 3 -1 2 0; 6 s 4 1 3 4 0; r 4; 9 a 4 0 7 8 1 3 0",
    "f: the circuit does not imply clause 2",
  ],
  ...[
    [UNIT, "2 p 7 1 0; 4 p 3 1 7 0; r 3; 7 a 3 0 1 2 4 0", 3, 1],
    [UNIT, "2 p 2 1 -1 0; r 1", 2, 1],
    [EITHER, `${EITHER_PROOF}; 9 p 5 4 2 0`, 5, 2],
    [{ ...UNIT, shown: [] }, "2 t 2 1 -1 0; r 2", 2, 1],
    [{ ...UNIT, shown: [] }, "2 t 2 1 0; 3 t 3 -1 0; 4 p 4 2 3 0; r 4; 7 a 4 0 2 3 4 0", 4, 1],
  ].map(([sketch, proof, node, variable]) => [
    sketch,
    proof,
    `f: node ${node} is not decomposable: two of its arguments depend on variable ${variable}`,
  ]),
];

for (const [sketch, proof, message] of REJECTED) {
  Deno.test(`SCPOG rejects "${proof}"`, () => assert.rejects(verdictOf(sketch, proof), { name: "Rejection", message }));
}

Deno.test("the proved checker rules on each of these proofs as ours does, and at the same line", withProved, () => {
  const ruling = (sketch, proof) => proved(problemOf(sketch), proof.replaceAll("; ", "\n"));
  for (const [name, sketch, proof, count] of ACCEPTED) assert.deepEqual(ruling(sketch, proof), { count }, name);
  // It has no limit on identifiers, and finds a shared variable on the node's own line.
  for (const [sketch, proof, message] of REJECTED.filter(([, , message]) => !message.includes("may not pass"))) {
    const line = /^f:(\d+)/.exec(message)?.[1];
    const place = line ? `line ${line}:` : message.includes("decomposable") ? "the same variable" : "at its end";
    assert.ok(ruling(sketch, proof).reason?.includes(place), proof);
  }
});

Deno.test("a mutated proof or formula is rejected, or still gives the true count", async () => {
  const outcomes = { accepted: 0, rejected: 0 };
  const types = fc.oneof(sketches("wmc", 7), sketches("pwmc", 7));
  const property = fc.asyncProperty(types, fc.array(mutations, { minLength: 25 }), async (sketch, faults) => {
    const sink = new MemorySink();
    compile(problemOf(sketch), sink);
    for (const [index, fault] of faults.entries()) {
      const flip = (clause, i) => i === fault[1] % sketch.clauses.length ? [-clause[0], ...clause.slice(1)] : clause;
      const changed = index % 4 === 0 ? { ...sketch, clauses: sketch.clauses.map(flip) } : sketch;
      const verdict = await verdictOf(changed, changed === sketch ? mutated(sink.text(), fault) : sink.text())
        .catch((error) => assert.ok(error instanceof Rejection, error));
      outcomes[verdict ? "accepted" : "rejected"]++;
      if (!verdict) continue;
      const { count, satisfiable } = bruteForce(problemOf(changed));
      assert.deepEqual([`${verdict.count}`, verdict.satisfiable], [`${count}`, satisfiable]);
    }
  });
  await fc.assert(property, { seed: 4, numRuns: 100 });
  assert.ok(outcomes.accepted > 50 && outcomes.rejected > 1500, JSON.stringify(outcomes));
});

Deno.test("a circuit that squares its count again and again is rejected, not computed", async () => {
  const squares = Array.from({ length: 60 }, (_, i) => `${3 * i + 9} p ${i + 5} ${i + 4} ${i + 4} 0`);
  const hints = squares.map((_, i) => 3 * i + 9).join(" ");
  const proof = [EITHER_PROOF.replace("r 4", "r 64"), ...squares, `999 a 64 0 8 ${hints} 0`].join("; ");
  for (const weights of [undefined, [[1, 3, 1], [2, 5, 1]]]) {
    await assert.rejects(verdictOf({ ...EITHER, weights }, proof), /node 5 is not decomposable/);
  }
});

Deno.test("thousands of decimal weights give the closed form of one long clause", async () => {
  const variables = Array.from({ length: 1100 }, (_, i) => i + 1);
  const weights = variables.flatMap((v) => v % 7 === 0 ? [] : [[v, v * 37 - 900, 1000], [-v, v % 5 + 1, 10]]);
  const problem = problemOf({ variables: variables.length, clauses: [variables], weights });
  const weight = (literal) => problem.weights.get(literal) ?? Rational.ONE;
  const all = variables.reduce((product, v) => product.times(weight(v).plus(weight(-v))), Rational.ONE);
  const none = variables.reduce((product, v) => product.times(weight(-v)), Rational.ONE);
  const sink = new MemorySink();
  compile(problem, sink);
  assert.equal(`${(await checkScpog(problem, memorySource(sink.bytes()))).verdict.count}`, `${all.minus(none)}`);
});

Deno.test("among many clauses and wide nodes, none is left out", async () => {
  const units = Array.from({ length: 1000 }, (_, i) => i + 1);
  const copies = Array.from({ length: 8 }, (_, i) => `${2000 * (i + 2)} p ${1002 + i} ${units.join(" ")} 0\n`).join(
    "",
  );
  const proof = (args) => `1001 p 1001 ${args.join(" ")} 0\nr 1001\n3000 a 1001 0 ${args.join(" ")} 1001 0\n${copies}`;
  const sketch = { variables: 1000, clauses: units.map((unit) => [unit]) };
  assert.equal(`${(await verdictOf(sketch, proof(units))).count}`, "1");
  await assert.rejects(verdictOf(sketch, proof(units.toSpliced(6, 1))), /does not imply clause 7$/);
  await assert.rejects(verdictOf(sketch, `${proof(units)}9000000 p 9999 1001 5 0`), /node 9999 is not decomposable/);
  await assert.rejects(verdictOf(sketch, proof(units.slice(600))), /does not imply clause 1$/);
});
