import assert from "node:assert/strict";
import { failureGroups } from "./failures.ts";

/** The sizes of the groups for these messages, by instance. */
function sizes(messages) {
  const rows = Object.entries(messages)
    .map(([instance, message]) => ({
      tool: "t",
      status: "failed",
      instance,
      message,
      folder: `runs/t/${instance}-${instance.length}f`,
    }));
  return failureGroups(rows).map(({ runs }) => runs);
}

Deno.test("failures with different causes are never one group", () => {
  for (
    const [first, second] of [
      ["Exit code 1: out of memory", "Exit code 1: no licence"],
      ["Exit code 134", "Exit code 139"],
      ["Exit code 1: error 12", "Exit code 1: error 28"],
      ["/data/a.cnf:2: expected a literal", "/data/b.cnf:2: the header is repeated"],
      ["Exit code 1: cannot open data.cnf", "Exit code 1: cannot open datb.cnf"],
    ]
  ) assert.deepEqual(sizes({ "a.cnf": first, "b.cnf": second }), [1, 1], first);
});

Deno.test("failures that differ only in the instance, the place in it or the run's folder are one group", () => {
  for (
    const [first, second] of [
      ["/data/a.cnf:2: expected a literal", "/data/more/b (1).cnf:170:3: expected a literal"],
      ["a.cnf: cannot read a.cnf", "b (1).cnf: cannot read b (1).cnf"],
      ["/out/runs/t/a.cnf-5f/files is full", "/out/runs/t/more/b (1).cnf-14f/files is full"],
    ]
  ) assert.deepEqual(sizes({ "a.cnf": first, "more/b (1).cnf": second }), [2], first);
});
