import assert from "node:assert/strict";
import { isCount, lastDigits, shortCount } from "./counts.ts";

Deno.test("a long count shows its true first digits, however far it is from what a double can hold", () => {
  for (
    const [count, short] of [
      ["13/25", "13/25"],
      [`${2n ** 2000n}`, "1.1481306…e602"],
      ["9".repeat(30), "9.9999999…e29"],
      [`${10n ** 30n}`, "1.0000000…e30"],
      [`-2/${3n * 10n ** 400n}`, "-6.6666666…e-401"],
      ["0.000000000000000000000125", "1.2500000…e-22"],
      ["1.2345678901234567e-13648", "1.2345678…e-13648"],
      [`0.${"0".repeat(40)}`, "0"],
    ]
  ) assert.equal(shortCount(count), short);
  const counts = ["13/25", `${10n ** 40n + 1n}`, "1.2345678901234567e-13648"];
  assert.deepEqual(counts.map(lastDigits), [undefined, "00000001", "01234567"]);
});

Deno.test("only a number is a count", () => {
  assert.deepEqual(["", "nan", "1/0", "0x10", "1,5", "1e999999999", "-1+1"].filter(isCount), []);
});
