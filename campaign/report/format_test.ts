import assert from "node:assert/strict";
import { figure } from "./format.ts";

Deno.test("a figure stays short, and shows as 0 only if it is 0", () => {
  assert.deepEqual([4.5273e28, 2817.2, 3.1416, 0.1491, 0.00024, 0].map(figure), [
    "4.53e+28",
    "2817",
    "3.14",
    "0.149",
    "0.0002",
    "0.000",
  ]);
});
