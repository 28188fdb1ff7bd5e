import assert from "node:assert/strict";
import * as fc from "fast-check";
import { linearSketches, opbText } from "../../dev/testing/linear.ts";
import { buildDiagram } from "../../trusted/languages/shared/linear/diagram.ts";
import { parseOpb } from "../../trusted/languages/opb/parser.ts";
import { Forest } from "./forest.ts";
import { buildWideDiagram } from "./wide_diagram.ts";

Deno.test("merging levels gives the same reduced diagram as searching", () => {
  fc.assert(
    fc.property(linearSketches("mc", 12), (sketch) => {
      for (const constraint of parseOpb(opbText(sketch), { file: "f" }).constraints) {
        const forest = new Forest();
        const make = (literal, ifTrue, ifFalse) => forest.branch(literal, ifFalse, ifTrue);
        assert.equal(buildWideDiagram(constraint, make, Infinity), buildDiagram(constraint, make, () => true));
      }
    }),
    { seed: 3, numRuns: 400 },
  );
});
