import assert from "node:assert/strict";
import { comparableCount, guaranteeText } from "./wording.ts";

Deno.test("every estimate has ≈, no other count has, and each guarantee has its words", () => {
  const long = `${10n ** 30n + 7n}`;
  for (
    const [count, guarantee, shown, words] of [
      [long, "exact", "1.0000000…e30 (ends in 00000007)", "exact"],
      [`${long}/10`, "exact", "1.0000000…e29 (numerator ends in 00000007)", "exact"],
      ["0.25", { tolerance: 1e-9 }, "0.25", "floating point"],
      [long, { epsilon: 0.8 }, "≈1.0000000…e30", "estimate, ε = 0.8"],
      ["148", { epsilon: 1, delta: 0.4 }, "≈148", "estimate, ε = 1, δ = 0.4"],
      ["148", "none", "≈148", "estimate, no guarantee"],
    ]
  ) assert.deepEqual([comparableCount({ count, guarantee }), guaranteeText(guarantee)], [shown, words]);
});
