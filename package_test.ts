import assert from "node:assert/strict";
import { filesUnder } from "./system/files.ts";

const read = (name) => Deno.readTextFileSync(`${import.meta.dirname}/${name}`);
const { dependencies, bundleDependencies } = JSON.parse(read("package.json"));

Deno.test("package.json names each library that the product imports, at the version of deno.json", () => {
  const texts = ["campaign", "cli", "engines", "orchestrator", "stages", "trusted"]
    .flatMap((folder) => filesUnder(`${import.meta.dirname}/${folder}`).map((name) => `${folder}/${name}`))
    .filter((name) => /(?<!_test)\.ts$/.test(name)).map(read).join("\n");
  const used = Object.entries(JSON.parse(read("deno.json")).imports)
    .filter(([name, target]) => target.startsWith("npm:") && new RegExp(`(from |import\\()"${name}["/]`).test(texts))
    .map(([name, target]) => [name, target.split("@").at(-1)]);
  assert.deepEqual(dependencies, Object.fromEntries(used));
});

Deno.test("the libraries that are bundled are those with dependencies, and each library has its notice", () => {
  const locked = JSON.parse(read("deno.lock")).npm;
  const names = Object.keys(dependencies);
  assert.deepEqual(bundleDependencies, names.filter((name) => locked[`${name}@${dependencies[name]}`].dependencies));
  assert.deepEqual(names.filter((name) => !read("NOTICES.md").includes(`\`${name}\``)), []);
});
