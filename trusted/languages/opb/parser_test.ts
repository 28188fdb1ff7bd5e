import assert from "node:assert/strict";
import { bruteForce } from "../../../dev/testing/problems.ts";
import { readInput } from "../input.ts";

const read = (text, options = {}) => readInput(new TextEncoder().encode(text), { file: "f.opb", ...options });
const HEADER = "* #variable= 3 #constraint= 1\n";

for (
  const [what, text, count, warning] of [
    ["both ways to negate", `${HEADER}+1 ~x1 +1 x-2 >= 2 ;`, "2"],
    ["strict relations", "* #variable= 3 #constraint= 2\n1 x1 1 x2 1 x3 < 3; 1 x1 1 x2 1 x3 > 0;", "6"],
    ["coefficients past 2^53", `${HEADER}+9007199254740993 x1 +9007199254740992 x2 = 9007199254740993 ;`, "2"],
    ["loose spelling", `*#variable=3 #constraint=1 #equal= 0\r\n2*X1 - x2\r* why\n\t+ 1 ~x3>=+2;* done`, "3"],
    ["PBCounter's weights", `${HEADER}w x1 1/4\nw x-1 2\n+1 x2 +1 x3 >= 2 ;`, "9/4"],
    ["weights in comments", `${HEADER}* w -1 3\n* w x1 1e1 0\n* w = the width\n+1 x2 +1 x3 >= 2 ;`, "13"],
    ["projections that add up", `* ind 1 0\n${HEADER}+1 x1 +1 x2 +1 x3 >= 2 ;\n* ind x2`, "3"],
    ["an objective", `${HEADER}min: +1 x1\n-2 x2 ;\n+1 x1 >= 1 ;`, "4", /f.opb:2: the objective is ignored/],
    ["no header", "min: 1 x3;\n+1 x1 +1 x2 >= 1 ;", "6", /counting over 3 variables/],
    ["more constraints than the header says", `${HEADER}+1 x1 >= 1 ;\n+1 x2 >= 1 ;`, "2", /all of them are counted/],
  ]
) {
  Deno.test(`OPB: ${what}`, async () => {
    const { problem, warnings, format } = await read(text);
    assert.equal(format, "opb");
    assert.equal(`${bruteForce(problem).count}`, count);
    assert.match(warnings.join("\n"), warning ?? /^$/);
  });
}

Deno.test("malformed or ambiguous OPB is refused with its line and cause", async () => {
  for (
    const [line, cause] of [
      ["x1 x2 >= 1 ;", /a product is a coefficient and then its literals/],
      ["+1 x1 x 2 >= 1 ;", /a product is/],
      ["+1 x1 * x2\n>= 1 ;", /a product is/],
      ["+1.5 x1 >= 1 ;", /must be integers/],
      ["+1 x1 >= 1 +1 x2 >= 1 ;", /expected ";"/],
      ["+1 x1 >= 1 ; +1 x2 >= 1", /expected ";"/],
      ["+1 x1 +1 x2", /found the end of the file/],
      ["+1 x1 <> 1 ;", /expected an integer after the relation/],
      ["+1e3 x1 +1 x2 >= 1 ;", /must be integers/],
      ["+1 x0 >= 1 ;", /a literal such as x1/],
      ["+1 $1 >= 1 ;", /found "\$1"/],
      ["+1 x4 >= 1 ;", /above the header's 3.*--ignore-header/],
      ["min: +1 x1\n+1 x2 >= 1 ;", /objective has no closing/],
      ["* w x1.5", /a space after the literal/],
      ["* #variable= 3", /expected "#constraint="/],
      ["soft: 6 ;", /soft constraints/],
      ["* w 1 2\n+1 x1 >= 1 ;", /outside \[0, 1\]/],
      ["* #variable= 4 #constraint= 1", /differs from the one on line 1/],
    ]
  ) {
    await assert.rejects(read(HEADER + line), {
      name: "InputError",
      message: new RegExp(`^f.opb:2: .*${cause.source}`),
    });
  }
  await assert.rejects(read(HEADER), /f.opb:1: .*cut short/);
  assert.equal((await read(`${HEADER}+1 x4 >= 1 ;`, { ignoreHeader: true })).userVariables, 4);
});
