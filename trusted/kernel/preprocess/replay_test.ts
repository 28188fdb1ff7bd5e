import assert from "node:assert/strict";
import { bruteForce, problemOf } from "../../../dev/testing/problems.ts";
import { proved, withProved } from "../../../dev/testing/proved.ts";
import { testdata } from "../../../dev/testing/sandbox.ts";
import { compile } from "../../../engines/compile/compiler.ts";
import { MemorySink, memorySource } from "../../base/bytes.ts";
import { readDimacs } from "../../languages/dimacs/parser.ts";
import { replay } from "../../queries/origins.ts";

/** 3 = 1 ∧ 2. Copies are 4 to 6, selectors 7 to 9, selector clauses 4 to 6, and the next id is 7. */
const AND = { variables: 3, clauses: [[3, -1, -2], [-3, 1], [-3, 2]] };
const AND_HIDDEN = { ...AND, shown: [1, 2] };
const DEFINITION = "3 1 2 0 2 3 4 5 -1 0";
const DEFINING_LEMMA = "l 7 -7 -8 -3 6 0 2 3 4 5 -1 0";
/** 1 = 2. Selector clauses are 3 and 4, and the next id is 5. */
const EQUAL = { variables: 2, clauses: [[-1, 2], [1, -2]] };
const UNIT = { variables: 2, clauses: [[-1]] };

/** One new variable, 3. Copies are 4 to 6, selectors 7 to 9, selector clauses 2 to 4, and the next id is 5. */
const WIDER = { variables: 2, clauses: [[1, 2]], header: "p preprocess 2 1" };

const textOf = ({ header = "p preprocess 1" }, steps) => [header, ...steps].join("\n");

function run(sketch, steps) {
  return replay(problemOf(sketch), memorySource(textOf(sketch, steps)), "steps");
}

const ACCEPTED = {
  "a gate's output is hidden and its clauses are blocked": [
    { ...AND, weights: [[3, -2, 3], [-3, -2, 3], [1, 1, 2]] },
    [`h ${DEFINITION}`, "b 1 3 2 0 3 0 0", "b 2 -3 0", "b 3 -3 0", "q 0 0 -2"],
  ],
  "a variable that is shown again weighs 1": [
    { ...AND, weights: [[3, 5, 1], [-3, 5, 1]] },
    [`h ${DEFINITION}`, `s ${DEFINITION}`, "q 3 3 5"],
  ],
  "a lemma serves as a definition": [AND_HIDDEN, [DEFINING_LEMMA, "c a comment", "s 3 1 2 0 7 0", "q 3 3 1"]],
  "ties stand in for inputs": [AND, ["t 7 1", "t 8 2", "h 3 0 7 8 2 3 4 5 -1 0", "q 3 3 1"]],
  "a variable may be hidden once it is untied": [AND, ["t 7 3", "u", `h ${DEFINITION}`, "q 3 3 1"]],
  "a fixed literal of weight 0 leaves the formula satisfiable": [
    { ...UNIT, weights: [[-1, 0, 1], [1, 7, 1]] },
    ["f -1 1 0", "b 1 -1 0", "q 0 0 0"],
  ],
  "an opposite literal takes over both weights": [
    { variables: 2, clauses: [[-1, -2], [1, 2]], weights: [[1, 2, 1], [-1, -3, 1], [2, 5, 1], [-2, 7, 1]] },
    ["e 1 -2 1 0 2 0", "b 1 -1 2 0 0", "b 2 1 0", "q 0 0 -1"],
  ],
  "a blocked clause completes a gate": [
    { variables: 3, clauses: [[-3, 1], [-3, 2]], shown: [1, 2] },
    ["r 6 3 -1 -2 0 3 1 0 2 0 0", "s 3 1 2 0 1 2 3 4 -6 0", "q 3 3 1"],
  ],
  "a new variable is defined and shown": [
    WIDER,
    ["r 5 -3 1 0 -3 0", "r 6 -3 2 0 -3 0", "r 7 3 -1 -2 0 3 5 0 6 0 0", "s 3 1 2 0 5 6 2 3 -7 0", "q 3 4 1"],
  ],
  "a new variable that is not used counts for nothing": [WIDER, ["q 2 1 1"]],
  "a resolvent lets a clause be blocked": [
    { variables: 3, clauses: [[3, 1], [-3, 2]], shown: [1, 2] },
    ["a 6 1 2 0 1 2 0", "b 1 3 2 6 0 0", "b 2 -3 0", "q 2 1 1"],
  ],
};

for (const [name, [sketch, steps]] of Object.entries(ACCEPTED)) {
  Deno.test(`preprocessing: ${name}`, () => {
    assert.deepEqual(bruteForce(run(sketch, steps).problem), bruteForce(problemOf(sketch)));
  });
}

const REJECTED = {
  "a clause that is not implied": [AND, ["a 7 1 0 2 0"], /new clause is not implied: the hints reach no conflict/],
  "a hint that is no unit": [AND, ["a 7 3 0 1 0"], /hint 1 is neither a unit nor a conflict/],
  "a hint that names nothing": [AND, ["a 7 3 0 7 0"], /hint 7 names a deleted or unknown clause/],
  "an id out of turn": [AND, ["a 4 -3 1 0 2 0"], /the next id is 7, not 4/],
  "a copy in a clause of the formula": [AND, ["a 7 -6 4 0 -2 0"], /there is no variable 6/],
  "a lemma beyond the selectors": [AND, ["l 7 10 -3 1 0 2 0"], /there is no variable 10/],
  "a lemma that is not implied": [AND, ["l 7 -1 4 0 4 0"], /new clause is not implied/],
  "deleting a clause that is not implied": [AND, ["d 2 1 0"], /deleted clause is not implied/],
  "deleting a clause by itself": [AND, ["d 2 2 0"], /hint 2 names a deleted/],
  "deleting a clause by its mirror image": [AND, ["d 2 -2 0"], /hint -2 names a deleted/],
  "deleting a clause by a lemma that came from it": [AND, ["l 7 -3 1 0 2 0", "d 2 7 0"], /hint 7 names a deleted/],
  "deleting a selector clause": [AND, ["d 4 0"], /4 is not a clause of the formula/],
  "RAT on a shown literal": [AND, ["b 1 3 2 0 3 0 0"], /the pivot 3 is shown/],
  "RAT on a literal that the clause lacks": [{ ...AND, shown: [1] }, ["b 2 2 1 0 0"], /lacks its pivot 2/],
  "RAT without all partners": [AND_HIDDEN, ["b 1 3 2 0 0"], /leave out 1 of the clauses with -3/],
  "RAT that forgets an added partner": [AND_HIDDEN, ["a 7 -3 1 0 2 0", "b 1 3 2 0 3 0 0"], /leave out 1/],
  "RAT with one partner twice": [AND_HIDDEN, ["b 1 3 2 0 2 0 0"], /not in ascending order/],
  "RAT with a partner that is none": [{ ...AND, shown: [2, 3] }, ["b 2 1 3 0 0"], /partner 3 lacks -1/],
  "RAT with a resolvent that is not implied": [
    { variables: 3, clauses: [[3, 1], [-3, 2]], shown: [1, 2] },
    ["b 1 3 2 2 0 0"],
    /a resolvent on the pivot is not implied/,
  ],
  "adding a clause by RAT on a shown literal": [{ variables: 1, clauses: [] }, ["r 2 1 0 1 0"], /the pivot 1 is shown/],
  "adding a clause by RAT without all partners": [AND_HIDDEN, ["r 7 3 -1 0 3 2 0 0"], /leave out 1/],
  "adding a clause by RAT that is not blocked": [AND_HIDDEN, ["r 7 3 -1 0 3 2 0 3 0 0"], /a resolvent on the pivot/],
  "adding a clause by RAT on a copy": [AND_HIDDEN, ["r 7 6 0 6 0"], /there is no variable 6/],
  "hiding an undefined variable": [AND, ["h 3 1 0 2 3 4 0"], /not defined: the hints reach no conflict/],
  "hiding a variable as its own input": [AND, ["h 3 3 0 6 0"], /3 is not a shown variable/],
  "hiding a variable by its own tie": [AND, ["t 7 3", "h 3 0 7 6 0"], /variable 3 is tied/],
  "a tie that was ended": [AND, ["t 7 3", "u", "h 3 0 7 6 0"], /hint 7 names a deleted/],
  "tying a hidden variable": [AND_HIDDEN, ["t 7 3"], /3 is not a shown variable/],
  "two variables hidden on the strength of each other": [
    EQUAL,
    ["h 1 2 0 1 4 -2 0", "h 2 1 0 2 3 -1 0"],
    /steps:3: 1 is not a shown variable/,
  ],
  "the same through a tie": [EQUAL, ["t 5 2", "h 1 0 5 1 4 -2 0", "h 2 1 0 2 3 -1 0"], /variable 2 is tied/],
  "a definition proved before the clauses it needs were deleted": [
    AND_HIDDEN,
    [DEFINING_LEMMA, "b 1 3 2 0 3 0 0", "s 3 1 2 0 7 0"],
    /steps:4: hint 7 names a deleted/,
  ],
  "hiding with unequal weights": [{ ...AND, weights: [[3, 1, 2]] }, [`h ${DEFINITION}`], /two weights of variable 3/],
  "hiding after a merge made the weights unequal": [
    { variables: 3, clauses: [[-1, 2], [1, -2], [-2, 3], [2, -3]], weights: [[1, 1, 2]] },
    ["e 1 2 1 0 2 0", "h 2 3 0 3 7 -4 0"],
    /two weights of variable 2 differ/,
  ],
  "hiding twice": [AND, [`h ${DEFINITION}`, `h ${DEFINITION}`], /3 is not a shown variable/],
  "showing an undefined variable": [{ ...AND, shown: [1] }, ["s 3 1 0 2 3 4 0"], /not defined/],
  "showing by a hidden input": [{ ...AND, shown: [1] }, [`s ${DEFINITION}`], /2 is not a shown variable/],
  "showing a shown variable": [AND, [`s ${DEFINITION}`], /3 is not a hidden variable/],
  "showing a literal": [AND_HIDDEN, ["s -3 0 0"], /-3 is not a hidden variable/],
  "fixing the wrong value": [UNIT, ["f 1 1 0"], /the literal is not fixed/],
  "fixing a hidden variable": [{ ...UNIT, shown: [2] }, ["f -1 1 0"], /1 is not a shown variable/],
  "merging with an implication only": [AND, ["e 3 1 2 0 2 0"], /the literals are not equal/],
  "merging into a hidden variable": [{ ...EQUAL, shown: [1] }, ["e 1 2 1 0 2 0"], /2 is not a shown variable/],
  "merging a variable with itself": [EQUAL, ["e 1 1 0 0"], /merged with itself/],
  "showing a new variable that nothing defines": [WIDER, ["r 5 -3 1 0 -3 0", "s 3 1 0 5 2 0"], /not defined/],
  "a variable beyond the new ones": [WIDER, ["r 5 4 0 4 0"], /there is no variable 4/],
  "a new variable in the factor": [WIDER, ["q 2 1 2"], /than claimed: 2 1 1$/],
  "a wrong factor": [UNIT, ["q 1 1 1"], /than claimed: 1 1 2$/],
  "a wrong number of clauses": [AND, ["q 3 2 1"], /than claimed: 3 3 1$/],
  "a proof that is cut short": [AND, [`h ${DEFINITION}`], /ends before its "q" line/],
  "a step after the end": [AND, ["q 3 3 1", "u"], /goes on after/],
  "an unknown step": [AND, ["x 1 0"], /expected a step, found "x"/],
};

for (const [name, [sketch, steps, message]] of Object.entries(REJECTED)) {
  Deno.test(`preprocessing rejects ${name}`, () => {
    assert.throws(() => run(sketch, steps), { name: "Rejection", message });
  });
}

Deno.test("the proved checker rules on each of these steps as ours does, and at the same line", withProved, () => {
  for (const [name, [sketch, steps]] of Object.entries(ACCEPTED)) {
    const circuit = new MemorySink();
    compile(run(sketch, steps).problem, circuit);
    const count = `${bruteForce(problemOf(sketch)).count}`;
    assert.deepEqual(proved(problemOf(sketch), textOf(sketch, steps), circuit.text()), { count }, name);
  }
  for (const [name, [sketch, steps]] of Object.entries(REJECTED)) {
    const place = name.endsWith("cut short") ? "at its end" : `line ${steps.length + 1}:`;
    assert.ok(proved(problemOf(sketch), textOf(sketch, steps)).reason?.includes(place), name);
  }
});

const BAD_HEADERS = {
  "p preprocess 3": /"p preprocess 1"/,
  "p preprocess 2": /expected/,
  "p preprocess 1 1": /expected/,
  "p preprocess 2 -1": /from 0 to 7/,
  "p preprocess 2 8": /from 0 to 7/,
  "p preprocess 2 2000000000": /from 0 to 7/,
};

Deno.test("a preprocessing proof of another version, or with too many new variables, is rejected", () => {
  for (const [header, reason] of Object.entries(BAD_HEADERS)) {
    const message = new RegExp(`steps:1: .*${reason.source}`);
    assert.throws(() => run({ ...AND, header }, ["q 3 3 1"]), { name: "Rejection", message });
  }
});

Deno.test("so it is by the proved checker", withProved, () => {
  const circuit = new MemorySink();
  compile(problemOf(AND), circuit);
  const outcome = (header) => proved(problemOf(AND), `${header}\nq 3 3 1\n`, circuit.text());
  assert.deepEqual(outcome("p preprocess 2 7"), { count: "4" });
  for (const header of Object.keys(BAD_HEADERS)) assert.equal(outcome(header).count, undefined, header);
});

Deno.test("the sample preprocessing proof leads to a renumbered formula", () => {
  const read = (name) => Deno.readFileSync(testdata(`${name}`));
  const before = readDimacs(read("gate.cnf"), { file: "gate.cnf" }).problem;
  const { problem, origins } = replay(before, memorySource(read("gate.preprocess")), "gate.preprocess");
  assert.deepEqual([...problem.clauses.literals], [3, 1, 3, 2]);
  assert.equal(`${bruteForce(problem).count}`, "5");
  assert.deepEqual([...origins.earlier], [0, 1, 2, 4]);
  assert.deepEqual([3, 4].map(origins.fateOf), [{ kind: "removed" }, { kind: "kept", literal: 3 }]);
});
