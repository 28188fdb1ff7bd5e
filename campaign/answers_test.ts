import assert from "node:assert/strict";
import { answerIn } from "./answers.ts";
import { judge } from "./report/agreement.ts";

function verdict(output, expected, tool = {}) {
  const outcome = answerIn(`c o banner\r\n${output.replaceAll("; ", "\r\n")}\r\n`, tool);
  return outcome?.count === undefined ? outcome?.message : judge([outcome], expected).rows[0].agreement ?? "unjudged";
}

Deno.test("each counter's way to print an answer is read, and held to what it claims", () => {
  const TINY = `32971094/1${"0".repeat(13655)}`;
  for (
    const [output, right, wrong, miss = "wrong"] of [
      [
        "s SATISFIABLE; c s log10-estimate 1.26; c s exact arb int 18; c s pac guarantees epsilon: 0 delta: 1e-9",
        "18",
        "19",
      ],
      ["c o exact quadruple float 5.2e-01; c s exact arb frac 13/25", "13/25", "521/1000"],
      ["c s exact quadruple float 3.297109e-13648", TINY, "3.298e-13648"],
      ["c s exact quadruple int 0.52", "13/25", "53/100"],
      ["c s exact double prec-sci 0; c s log10-estimate -inf", "0", "1e-400"],
      ["c s exact double prec-sci 1", "9999999/10000000", "9999/10000"],
      ["c s exact quadruple int 123457", "1234567/10", "123456"],
      ["c s exact single float 0.333334123", "1/3", "1/4"],
      ["c s exact arb log10 1.2552725051", "18", "19"],
      ["c s exact arb log10 2.00", "101", "102"],
      ["c s exact double log10 -13647.48186664", TINY, "3.298e-13648"],
      ["c s exact arb log10 -inf", "0", "1"],
      ["c s neglog10-estimate -0.30103; c s exact arb log10 -0.30103", "-1/2", "1/2"],
      ["s SATISFIABLE; c s log10-estimate 3.000000", "1000", "1001"],
      ["c s approx arb int 100", "180", "181", "outside"],
      ["c s approx arb int 100; c s pac guarantees epsilon: 0.1 delta: 0.2", "109", "111", "outside"],
      ["c s exact arb frac 1/2; c s pac guarantees epsilon: 0.8 delta: 0.2", "4/5", "1", "outside"],
      ["c [appmc] Number of solutions is: 25*2**2*1; s SATISFIABLE; s mc 100", "180", "181", "outside"],
      ["s SATISFIABLE; s mc 100", "100", "101"],
      ["s wmc 0.25", "1/4", "1/5"],
      ["s 100", "100", "101"],
      ["s 0.333333", "1/3", "1/4"],
      ["s 7; c s exact arb int 1; c s exact arb int 18", "18", "7"],
    ]
  ) assert.deepEqual([verdict(output, right), verdict(output, wrong)], ["right", miss], output);
});

Deno.test("the spec's word comes first, and what is no count is not taken for one", () => {
  assert.equal(verdict("c s approx arb int 100", "120", { epsilon: 0.1 }), "outside");
  assert.equal(verdict("c s exact arb float 0.33", "1/3", { tolerance: 0 }), "wrong");
  assert.equal(verdict("c s heuristic arb int 5", "1000"), "outside");
  for (const output of ["s UNKNOWN", "s SATISFIABLE", "s 3 0", "c s exact parity 1"]) {
    assert.equal(verdict(output, "1"), undefined, output);
  }
  for (const value of ["frac 3/2 + 1/4i", "log10 nan", "log10 inf", "log10 1e400", "log10 1/2", "float 1e99999999"]) {
    assert.match(verdict(`c s exact arb ${value}`, "1"), /is not a number/, value);
  }
});
