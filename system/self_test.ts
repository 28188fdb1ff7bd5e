import assert from "node:assert/strict";
import { Sandbox, testdata } from "../dev/testing/sandbox.ts";
import { selfCommand } from "./self.ts";

Deno.test("the tasks and the installed command give V8 the flags of selfCommand", () => {
  const tasks = Object.values(JSON.parse(Deno.readTextFileSync(testdata("../deno.json"))).tasks);
  const starts = [
    ...tasks.filter((task) => task.includes("cli/main")),
    Deno.readTextFileSync(testdata("../bin/countersign")),
  ];
  assert.ok(starts.length > 1);
  for (const start of [...starts, selfCommand().join(" ")]) assert.match(start, /--env-file=\S*cli\/v8\.env/);
});

Deno.test("a stage meets --memory before V8's heap limit, which would abort the process", async () => {
  using box = new Sandbox({
    "p.yaml": "{version: 1, stages: [{use: ./own.ts}]}",
    "own.ts": `import { getHeapStatistics } from "node:v8";
      export default { name: "own", inputs: {}, outputs: {}, run: ({ record }) => record(getHeapStatistics()) };`,
  });
  const { stages } = await box.json("certify", testdata("example.cnf"), "--pipeline=p.yaml", "--memory=512G");
  assert.ok(stages[0].counters.heap_size_limit > 512 * 2 ** 30);
});
