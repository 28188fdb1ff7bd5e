import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { modelsOf, pathsOf } from "../../../dev/testing/circuits.ts";
import { problemOf, projectedModels } from "../../../dev/testing/problems.ts";
import { testdata } from "../../../dev/testing/sandbox.ts";
import { memorySource } from "../../base/bytes.ts";
import { MICE_SYSTEMS } from "../shared/mice_systems.ts";
import { checkMice } from "./link.ts";

const sketch = { variables: 4, clauses: [[1, 2], [3, 4]] };
const problem = problemOf(sketch);
const sample = (system) => readFileSync(testdata(`mice/${system}.mice`), "utf8");
const check = (text, about = problem) => checkMice(about, memorySource(text), "t");

/** The sample with whole lines replaced; "|" starts a new line. The line marked "!" is the one to blame. */
function edited(system, edits) {
  let text = sample(system);
  for (const [line, replacement] of Object.entries(edits)) {
    assert.ok(text.includes(`\n${line}\n`), line);
    text = text.replace(`\n${line}\n`, `\n${replacement.replaceAll("|", "\n")}\n`);
  }
  return { text: text.replace("!", ""), line: text.slice(0, text.indexOf("!")).split("\n").length };
}

function assertRefused(name, cases) {
  for (const [system, reason, edits] of cases) {
    const { text, line } = edited(system, edits);
    assert.throws(() => check(text), (error) => {
      assert.equal(
        `${error.name} ${error.message}`.slice(0, `${name} t:${line}: ${reason}`.length),
        `${name} t:${line}: ${reason}`,
      );
      return true;
    });
  }
}

/** Edits that put more lines before the sample's root claim. */
const adding = (lines) => ({ "j 9 9 0": `${lines}|j 9 9 0` });

Deno.test("the sample of each system is accepted, and yields a circuit with the formula's models", () => {
  for (const system of MICE_SYSTEMS) {
    const { verdict, circuit } = check(sample(system));
    assert.equal(`${verdict.count}`, "9");
    assert.deepEqual(modelsOf(circuit), [...projectedModels(problem)]);
  }
});

Deno.test("a trace about another formula is rejected; order, repeats and tautologies do not matter", () => {
  for (const system of MICE_SYSTEMS) {
    const about = (changes) => () => check(sample(system), problemOf({ ...sketch, ...changes }));
    assert.throws(about({ variables: 5 }), /Rejection: t:2: the trace is about 4 variables, but the formula has 5/);
    assert.throws(about({ clauses: [[1, 2], [3, -4]] }), /Rejection: t:4: clause 2 of the trace is not in the formula/);
    assert.throws(
      about({ clauses: [[1, 2], [3, 4], [1]] }),
      /Rejection: t:2: the trace lacks the formula's clause "1 0"/,
    );
    assert.throws(about({ shown: [1] }), /InputError: MICE proves plain counts only.*hidden variables/);
    assert.throws(about({ weights: [[1, 1, 2]] }), /InputError: MICE proves plain counts only.*weights/);
    assert.equal(`${about({ clauses: [[4, 3, 4], [1, -1], [2, 1], [1, 2]] })().verdict.count}`, "9");
    const padded = sample(system).replace(/ 4 2 0\n/, " 4 3 0\nf 3 1 -1 1 0\n");
    assert.equal(`${check(padded).verdict.count}`, "9");
  }
});

Deno.test("each condition of the model rule is enforced", () => {
  assertRefused("Rejection", [
    ["mice", "model: variable 2 has no value", adding("d 10 1 2 0 1 0|!m 10 1 1 0")],
    ["mice", "model: the assumption does not satisfy clause 1", adding("!m 1 1 -1 -2 0")],
    ["mice", "model: the count is 1, not 2", adding("d 10 1 0 0|!m 10 2 1 0")],
    ["mice", "variable 3 of the assumption is not in component 1", adding("!m 1 1 1 2 3 0")],
    ["prime", "model: the axiom is about no clauses", adding("!m 1 1 1 2 0")],
  ]);
});

Deno.test("each condition of composition and of the absence of models is enforced", () => {
  const absence = "xf 1 1 1 2 0 0";
  assertRefused("Rejection", [
    ["mice", "absence of models: the refutation does not reach the empty clause", {
      "xs 1 1 0": "",
      [absence]: `!${absence}`,
    }],
    ["mice", "absence of models: unit propagation does not give the step on line 10", {
      "m 1 1 -1 2 0": "",
      [absence]: `!${absence}`,
    }],
    // Clause 2 would refute this, but it is not the component's.
    ["mice", "absence of models: the refutation does not", adding("d 10 3 4 0 0|xp 7 0|!xf 7 10 0 -3 -4 0")],
    ["mice", "composition: the count is 3, not 4", { "a 1 1 3 0": "!a 1 1 4 0" }],
    ["mice", "composition: the absence of models holds only under -1", adding("xp 7 0|xf 7 1 0 -1 -2 0|!a 1 7 0 -2 0")],
    ["mice", "composition: the claim on line 12 does not assume 2", adding("xp 7 0|xf 7 1 0 0|!a 1 7 3 2 0")],
  ]);
});

Deno.test("each condition of the join rule is enforced", () => {
  const join = (component, children, claim) =>
    adding(`d 10 ${component}|${children.map((id) => `jc ${id} 10 0|`).join("")}!j 10 ${claim}`);
  assertRefused("Rejection", [
    ["mice", "join: the count is 9, not 6", { "j 9 9 0": "!j 9 6 0" }],
    ["mice", "join: the count is 9, not 0", { "j 9 9 0": "!j 9 0 0" }],
    ["mice", "join: variable 4 of component 2 is not in component 10", join("1 2 3 0 1 2 0", [1, 2], "9 0")],
    ["mice", "join: clause 2 of component 2 is not in component 10", join("1 2 3 4 0 1 0", [1, 2], "9 0")],
    ["mice", "join: no child has variable 3", join("1 2 3 0 1 0", [1], "3 0")],
    ["mice", "join: no child has clause 2", join("1 2 0 1 2 0", [1], "3 0")],
    ["mice", "join: two children share variable 4, which has no value", join("3 4 0 2 0", [2, 3], "6 0")],
    ["mice", "join: clause 2 of component 4 has variable 3 of another child", join("3 4 0 2 0", [4, 2], "1 4 0")],
    ["mice", "join: component 1 has no claim under {2}", adding("!j 9 6 2 0")],
    ["prime", "join: two children share variable 1", adding("d 11 1 0|d 10 1 0|jc 1 10 0|jc 11 10 0|!j 10 9 0")],
  ]);
});

Deno.test("each condition of the extension rules is enforced", () => {
  assertRefused("Rejection", [
    ["mice", "extension: the count is 2, not 1", adding("d 10 3 4 0 2 0|!e 10 3 1 3 0")],
    ["mice", "extension: variable 4 of component 3 is not in component 1", adding("!e 1 3 2 1 0")],
    ["mice", "extension: clause 2 of component 4 is not in component 10", adding("d 10 3 4 0 0|!e 10 4 1 -3 0")],
    ["mice", "extension: the new variable 1 has no value", adding("d 10 1 3 4 0 2 0|!e 10 2 6 0")],
    ["mice", "extension: the assumption does not satisfy clause 2", adding("d 10 3 4 0 2 0|!e 10 3 2 -3 0")],
    ["mice", "extension: a new variable satisfies clause 2 of component 4", adding("d 10 3 4 0 2 0|!e 10 4 1 3 0")],
    ["mice", "extension: component 2 has no claim under {4}", adding("!e 9 2 2 1 2 4 0")],
    ["prime", "extension: the count is 2, not 1", adding("!e 1 8 1 2 0")],
    ["prime", "extension: the assumption does not satisfy clause 1", adding("!e 1 8 2 -2 0")],
  ]);
});

Deno.test("each condition of the Reform rule is enforced", () => {
  assertRefused("Rejection", [
    ["reform", "reform: the count is 2, not 1", { "r 2 1 2 1 0 3 0": "r 2 1 2 1 0 3 0|!r 2 1 1 1 0 4 0" }],
    ["reform", "reform: the claim on line 15 leaves other clauses", adding("d 10 2 0|!r 10 1 3 0 0")],
    ["reform", "reform: component 1 has no claim under {2}", adding("!r 2 1 2 2 0 4 0")],
  ]);
});

Deno.test("Reform ignores weakened clauses, and the circuit forgets the variables that only they have", () => {
  const text = [
    "p reform1 2 3 0|f 1 1 0|f 2 1 2 0|f 3 2 0|d 8 0|m 8 1 0",
    "d 1 1 2 0|e 1 8 1 1 2 0|e 1 8 1 1 -2 0|xp 1 0|xf 1 1 1 2 0 0|a 1 1 2 0|d 2 1 0|r 2 1 1 0 0",
    "d 3 3 0|e 3 8 1 2 0|xf 1 3 2 0 0|a 3 1 1 0|d 4 1 3 0|jc 2 4 0|jc 3 4 0|j 4 1 0|d 5 1 2 3 0|r 5 4 1 0 0",
  ].join("|").replaceAll("|", "\n");
  const { circuit } = check(text, problemOf({ variables: 2, clauses: [[1], [1, 2], [2]] }));
  assert.deepEqual(pathsOf(circuit), [[1, 2]]);
});

Deno.test("each condition on the gates of an annotated proof is enforced", () => {
  const root = "and 7 4 6 0";
  assertRefused("Rejection", [
    ["annotated", '1-gate: the clause "4 0" is left', {
      "decision 6 3 1 5 0": "decision 6 3 1 1 0",
      "one 1 0": "!one 1 0",
    }],
    ["annotated", "0-gate: the refutation does not reach", {
      "decision 6 3 1 5 0": "decision 6 3 2 5 0",
      "zero 2 1 0": "!zero 2 1 0",
    }],
    ["annotated", "0-gate: unit propagation does not give", {
      "xp 1 0": "xp 1 0|xs 1 1 0",
      "zero 2 1 0": "!zero 2 1 0",
      "root 7 0": "root 2 0",
    }],
    ["annotated", "decision: variable 3 is in none of the clauses", { "decision 5 4 1 2 0": "!decision 5 3 1 2 0" }],
    ["annotated", 'AND gate: no child takes the clause "3 4 0"', { [root]: "!and 7 4 1 0" }],
    ["annotated", "AND gate: the clauses connect variable 2 with another child", { [root]: "!and 7 4 6 3 0" }],
    ["annotated", "shared gate: two paths reach it with different clauses", {
      "decision 5 4 1 2 0": "!decision 5 4 1 2 0",
      "decision 6 3 1 5 0": "decision 6 3 5 5 0",
    }],
  ]);
});

Deno.test("a claim may rest on a later line, and a join on one child without models", () => {
  const later = edited("mice", {
    "j 9 9 0": "",
    "a 2 1 3 0": "d 10 3 4 0 2 0|e 10 2 3 0|a 2 1 3 0",
    "jc 2 9 0": "jc 10 9 0|j 9 9 0",
  });
  assert.equal(`${check(later.text).verdict.count}`, "9");
  const empty = edited("mice", adding("xp 7 0|xf 7 1 1 2 0 -1 -2 0|a 1 7 0 -1 -2 0|j 9 0 -1 -2 4 0"));
  assert.equal(`${check(empty.text).verdict.count}`, "9");
});

Deno.test("a cyclic trace is bad input, with its line", () => {
  assertRefused("InputError", [
    ["mice", "the trace is cyclic", { "j 9 9 0": "!e 9 9 16 0" }],
    ["mice", "the trace is cyclic", { "j 9 9 0": "d 10 1 2 3 4 0 1 2 0|jc 9 10 0|e 9 10 16 0|!j 10 16 0" }],
    ["reform", "the trace is cyclic", { "j 9 9 0": "!r 9 9 16 0 0" }],
    ["annotated", "gate 7 is not defined on an earlier line", { "and 7 4 6 0": "!and 7 4 7 0" }],
  ]);
});

Deno.test("a malformed trace is bad input, with its line", () => {
  assertRefused("InputError", [
    ["mice", "expected one of st, prime1", { "p st 4 2 0": "!p cnf 4 2" }],
    ["mice", "the numbers of variables and clauses cannot be negative", { "p st 4 2 0": "!p st 4 -2 0" }],
    ["annotated", 'expected nothing after the "root" line', { "root 7 0": "root 7 0|!one 8 0" }],
    ["mice", "clause 1 is defined twice", { "f 2 3 4 0": "!f 1 3 4 0" }],
    ["mice", "the header announces 2 clauses, so there is no clause 3", { "f 2 3 4 0": "!f 3 3 4 0" }],
    ["mice", 'expected a line of type d, m, xp, xs, xf, a, jc, j or e, found "r"', adding("!r 9 9 9 0 0")],
    ["mice", "component 1 is defined twice", adding("!d 1 0 0")],
    ["mice", "component 77 is not defined on an earlier line", adding("!m 77 1 0")],
    ["mice", "refutation 77 is not defined on an earlier line", adding("!xs 77 1 0")],
    ["mice", "there is no variable 5", adding("!d 10 5 0 0")],
    ["mice", "there is no variable 5", adding("!xs 1 -5 0")],
    ["mice", "there is no clause -1", adding("!d 10 0 -1 0")],
    ["mice", "the assumption has both -1 and 1", adding("!m 1 1 1 -1 0")],
    ["mice", 'expected a count, found "-3"', adding("!j 9 -3 1 0")],
    ["mice", "line 7 has a claim with the same assumption", adding("!m 1 1 2 1 0")],
    ["mice", "refutation 1 is used twice for component 1", adding("!xf 1 1 1 2 0 0")],
    ["mice", 'no earlier "xf" line applies refutation 1 to component 9', adding("!a 9 1 0 1 0")],
    ["mice", 'no "jc" line gives component 1 a child', adding("!j 1 2 1 0")],
    ["mice", "component 1 is a child of component 9 twice", adding("!jc 1 9 0")],
    ["mice", "component 9 gets a child after its first join", { "j 9 9 0": "j 9 9 0|!jc 3 9 0" }],
    ["mice", "expected the end of the line", { "j 9 9 0": "!j 9 9 0 0" }],
    ["annotated", 'a "decision" gate has 2 children, not 1', { "decision 5 4 1 2 0": "!decision 5 4 1 0" }],
    ["annotated", "there is no variable 5", { "decision 5 4 1 2 0": "!decision 5 5 1 2 0" }],
  ]);
});

Deno.test("a trace cut short at any byte is bad input, with its line", () => {
  for (const system of MICE_SYSTEMS) {
    const text = sample(system).trimEnd();
    for (let length = 0; length < text.length; length++) {
      const cut = text.slice(0, length);
      const line = cut.replace(/\n$/, "").split("\n").length;
      assert.throws(() => check(cut), new RegExp(`^InputError: t:${line}: `));
    }
  }
});

Deno.test("each condition of the semantic rules is enforced", () => {
  const equal = "equal 8 2 1 1 7 0";
  const blamed = { [equal]: `!${equal}` };
  assertRefused("Rejection", [
    ["semantic-reform", 'reform: the clause "3 0" does not follow', adding("!s 2 1 1 2 2 1 0 -4 0")],
    ["semantic-reform", 'reform: the clause "2 0" does not follow', adding("!s 2 1 1 2 1 -1 0 4 0")],
    ["semantic-reform", "reform: the count is 2, not 1", adding("!s 2 1 1 2 1 1 0 4 0")],
    ["semantic-reform", "reform: unit propagation does not give", adding("xp 3 0|xs 3 2 0|!s 2 1 3 2 2 1 0 4 0")],
    ["semantic-reform", "reform: unit propagation does not give", adding("xp 3 0|xs 3 2 0|!s 2 1 2 3 2 1 0 4 0")],
    ["semantic-annotated", 'equal: the clause "3 0" does not follow', { ...blamed, "xs 2 3 4 0": "xs 2 3 0" }],
    ["semantic-annotated", 'equal: the clause "3 4 0" does not follow', { ...blamed, "xs 2 3 4 0": "c" }],
    ["semantic-annotated", "equal: the label has no variable 3", {
      "decision 4 1 1 3 0": "xp 5 0|xs 5 2 0|xs 5 2 3 0|!equal 9 5 1 1 3 0|decision 4 1 1 9 0",
    }],
  ]);
  assertRefused("InputError", [
    ["reform", "expected a line of type", adding("!s 2 1 1 2 2 1 0 4 0")],
    ["annotated", "expected a line of type", { "root 7 0": "!equal 8 1 1 1 7 0" }],
  ]);
});
