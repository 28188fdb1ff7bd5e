import assert from "node:assert/strict";
import { countersigned } from "./second_opinion.ts";

Deno.test("a bounded count stands only if the proved count lies in its interval", () => {
  const bounded = { epsilon: 1e-6, delta: 0 };
  for (
    const [count, guarantee, exact, status] of [
      ["1", bounded, "1000001/1000000", "certified"],
      ["1", bounded, "1000000/1000001", "certified"],
      ["-1", bounded, "-1000001/1000000", "certified"],
      ["0", bounded, "0", "certified"],
      ["1", bounded, "500001/500000", "rejected"],
      ["1", bounded, "999999/1000000", "rejected"],
      ["1", bounded, "-1", "rejected"],
      ["0", bounded, "1/1000000000", "rejected"],
      ["1", "exact", "1000001/1000000", "rejected"],
    ]
  ) {
    const opinion = { ruling: { count: exact }, trusted: [], names: [] };
    assert.equal(countersigned({ status: "certified", count, guarantee }, opinion).status, status, exact);
  }
});
