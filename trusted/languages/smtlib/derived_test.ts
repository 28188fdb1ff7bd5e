import assert from "node:assert/strict";
import * as fc from "fast-check";
import { gateModels } from "../../../dev/testing/encodings.ts";
import { isInstalled } from "../../../dev/testing/surroundings.ts";
import { parse } from "./read.ts";
import { DERIVED, SYNONYMS } from "./derived.ts";

const ignore = !isInstalled("z3");

/** Bit `i` of a model is the `i`th bit of the declared constants. */
function models(text) {
  const { problem, userVariables } = parse(new TextEncoder().encode(text), { file: "f.smt2" }).asClauses();
  return gateModels(problem, userVariables);
}

/** The same by Z3, for a script over words of one width. It solves: some versions fold `bvsmul_noovfl` wrongly. */
async function modelsByZ3(text, names, width) {
  const all = [...Array(2 ** (names.length * width)).keys()];
  const queries = all.map((bits) => {
    const values = names.map((name, i) => `(= ${name} (_ bv${(bits >> i * width) % 2 ** width} ${width}))`);
    return `(check-sat-assuming (${values.join(" ")}))`;
  });
  const z3 = new Deno.Command("z3", { args: ["-in"], stdin: "piped", stdout: "piped" }).spawn();
  const output = z3.output();
  await new Blob([text, ...queries]).stream().pipeTo(z3.stdin);
  const answers = new TextDecoder().decode((await output).stdout).trim().split("\n");
  assert.ok(answers.length === all.length && answers.every((answer) => /^(un)?sat$/.test(answer)), answers[0]);
  return all.filter((bits) => answers[bits] === "sat");
}

const declared = (names, width) => names.map((name) => `(declare-const ${name} (_ BitVec ${width}))`).join("");

/** Whether each is read as signed, and its exact result. */
const OVERFLOWS = {
  bvnego: [true, (a) => -a],
  bvuaddo: [false, (a, b) => a + b],
  bvsaddo: [true, (a, b) => a + b],
  bvusubo: [false, (a, b) => a - b],
  bvssubo: [true, (a, b) => a - b],
  bvumulo: [false, (a, b) => a * b],
  bvsmulo: [true, (a, b) => a * b],
  bvsdivo: [true, (a, b) => b === 0 ? 0 : Math.trunc(a / b)],
};

Deno.test("an overflow predicate holds where the exact result does not fit", () => {
  for (const width of [1, 2, 4]) {
    for (const [name, [signed, exact]] of Object.entries(OVERFLOWS)) {
      const size = 2 ** width;
      const low = signed ? -size / 2 : 0;
      const value = (bits) => bits >= low + size ? bits - size : bits;
      const expected = [...Array(size * size).keys()].filter((bits) => {
        const result = exact(value(bits % size), value(bits >> width));
        return result < low || result >= low + size;
      });
      const text = `${declared(["a", "b"], width)} (assert (${name} a ${name === "bvnego" ? "" : "b"}))`;
      assert.deepEqual(models(text), expected, text);
    }
  }
});

Deno.test("Z3's own operators on words agree with Z3", { ignore }, async () => {
  const bit = (term) => `((_ bit2bool 0) ${term})`;
  const words = ["ext_rotate_left", "ext_rotate_right", ...SYNONYMS.keys().filter((name) => name.endsWith("_i"))];
  const conditions = [
    ...["bvumul_noovfl", "bvsmul_noovfl", "bvsmul_noudfl"].map((name) => `(${name} a b)`),
    ...words.map((name) => `(bvult (${name} a b) (bvxor a #b101))`),
    "(= (bvredor a) (bvredand b))",
    `(iff ((_ bit2bool 2) a) (implies ${bit("b")} (if ${bit("a")} false true)))`,
  ];
  const untested = [...DERIVED.keys(), ...SYNONYMS.keys()].filter((name) => !conditions.join().includes(name));
  assert.deepEqual(untested, [...Object.keys(OVERFLOWS), "at-most", "at-least", "pble", "pbge", "pbeq"]);
  for (const condition of conditions) {
    const text = `${declared(["a", "b"], 3)} (assert ${condition})`;
    assert.deepEqual(models(text), await modelsByZ3(text, ["a", "b"], 3), condition);
  }
});

Deno.test("cardinality and pseudo-Boolean operators agree with Z3", { ignore }, async () => {
  const names = ["a", "b", "c", "d"];
  const literal = fc.tuple(fc.constantFrom(...names), fc.nat(1)).map(([name, bit]) => `(= ${name} #b${bit})`);
  const sum = fc.array(fc.tuple(fc.integer({ min: -3, max: 5 }), literal), { minLength: 1, maxLength: 6 });
  for (
    const [parts, bound] of await fc.sample(fc.noBias(fc.tuple(sum, fc.integer({ min: -1, max: 4 }))), {
      seed: 3,
      numRuns: 5,
    })
  ) {
    for (const name of ["at-most", "at-least", "pble", "pbge", "pbeq"]) {
      const indices = name.startsWith("at") ? [Math.abs(bound)] : [bound, ...parts.map(([times]) => times)];
      const term = `((_ ${name} ${indices.join(" ")}) ${parts.map(([, text]) => text).join(" ")})`;
      const text = `${declared(names, 1)} (assert ${term})`;
      assert.deepEqual(models(text), await modelsByZ3(text, names, 1), term);
    }
  }
});
