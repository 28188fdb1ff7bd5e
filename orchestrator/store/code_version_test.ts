import { pathToFileURL } from "node:url";
import { finished, Sandbox } from "../../dev/testing/sandbox.ts";
import { CodeVersions } from "./code_version.ts";
import assert from "node:assert/strict";

Deno.test("a version follows what a module imports by a bare name", async () => {
  using box = new Sandbox({
    "deno.json": JSON.stringify({ imports: { helper: "./lib/helper.ts", library: "./node_modules/library/index.js" } }),
    "stage.ts": `import { one } from "helper";\nawait import("library");`,
    "lib/helper.ts": `import "./inner.ts";`,
    "lib/inner.ts": "",
    "node_modules/library/index.js": "",
    "node_modules/library/package.json": `{"version": "1.0.0"}`,
    "main.ts": `import { CodeVersions } from "${import.meta.resolve("./code_version.ts")}";
      console.log(await new CodeVersions().of(new URL("./stage.ts", import.meta.url)));`,
  });
  const version = async () => (await finished(box.spawn([Deno.execPath(), "run", "-A", "main.ts"]))).stdout;
  const seen = new Set([await version(), await version()]);
  for (const name of ["lib/helper.ts", "lib/inner.ts", "node_modules/library/package.json"]) {
    box.write(name, `${box.read(name)}\n`);
    seen.add(await version());
  }
  assert.equal(seen.size, 4);
});

Deno.test("a version changes with each file that a module leads to, and with no other", async () => {
  const matters = {
    "é 1%/stage.ts": true,
    "é 1%/near by.ts": true,
    "far/helper.ts": true,
    "far/table.json": true,
    "far/other.ts": false,
  };
  using box = new Sandbox({
    ...Object.fromEntries(Object.keys(matters).map((name) => [name, ""])),
    "é 1%/stage.ts": `import "./near%20by.ts";\nawait import('../far/helper.ts');`,
    "far/helper.ts": `import "../é 1%25/stage.ts"; new URL("./table.json", import.meta.url); "./100%";`,
  });
  const version = () => new CodeVersions().of(pathToFileURL(box.path("é 1%/stage.ts")));
  for (const [name, changes] of Object.entries(matters)) {
    const before = await version();
    box.write(name, `${box.read(name)}\n`);
    assert.equal(await version() !== before, changes, name);
  }
});
