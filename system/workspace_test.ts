import assert from "node:assert/strict";
import { Sandbox } from "../dev/testing/sandbox.ts";
import { removeAbandonedWorkspaces } from "./workspace.ts";

Deno.test("old workspaces go, and a user's folders with names like theirs stay", () => {
  using box = new Sandbox();
  const users = ["countersign-run-1", "countersign-run-20270102", "countersign-runs"];
  for (const name of [...users, "countersign-run-dd61c4de4d888179"]) {
    Deno.mkdirSync(`${box.root}/${name}`);
    Deno.utimeSync(`${box.root}/${name}`, 0, 0);
  }
  removeAbandonedWorkspaces(box.root);
  assert.deepEqual(Array.from(Deno.readDirSync(box.root), ({ name }) => name).sort(), users);
});
