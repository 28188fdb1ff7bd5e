import assert from "node:assert/strict";
import { Sandbox } from "../../dev/testing/sandbox.ts";
import { describeFile, isIntact } from "./stage_record.ts";

Deno.test("a change in any piece of a large output is seen", async () => {
  using box = new Sandbox();
  const [path, bytes] = [box.path("f"), new Uint8Array(9 << 20)];
  Deno.writeFileSync(path, bytes);
  const record = await describeFile(path);
  assert.equal(await isIntact(path, record), true);
  for (const at of [0, 5 << 20, bytes.length - 1]) {
    Deno.writeFileSync(path, bytes.with(at, 1));
    assert.equal(await isIntact(path, record), false);
  }
});
