/** Builds `dist/`, the JavaScript of the npm package: Deno strips no types under `node_modules`. npm runs this. */
import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { filesUnder } from "../orchestrator/files.ts";

const FOLDERS = ["checker", "cli", "engines", "formula", "orchestrator", "pipelines", "stages"];

/** The two names that a user's stage imports resolve to this package, wherever the stage's module lies. */
const CONFIGURATION = { lock: false, nodeModulesDir: "manual", imports: { countersign: "./mod.js", zod: "./zod.js" } };

const files = FOLDERS.flatMap((folder) => filesUnder(folder).map((name) => `${folder}/${name}`));
const modules = ["mod.ts", ...files.filter((name) => name.endsWith(".ts") && !name.endsWith("_test.ts"))];

rmSync("dist", { recursive: true, force: true });
const args = ["transpile", "--quiet", "--no-check", "--source-map=none", "--outdir=dist", ...modules];
if (!new Deno.Command(Deno.execPath(), { args, stderr: "inherit" }).outputSync().success) Deno.exit(1);
for (const name of modules) {
  const path = `dist/${name.replace(/\.ts$/, ".js")}`;
  const text = readFileSync(path, "utf8").replace(/"(\.\.?\/[\w./]+)\.ts"/g, (literal, stem) => {
    return existsSync(`${name.replace(/[^/]*$/, "")}${stem}.ts`) ? `"${stem}.js"` : literal;
  });
  writeFileSync(path, text);
}
for (const name of files) if (!name.endsWith(".ts")) cpSync(name, `dist/${name}`);
writeFileSync("dist/deno.json", `${JSON.stringify(CONFIGURATION, null, 2)}\n`);
writeFileSync("dist/zod.js", `export * from "zod";\nexport { default } from "zod";\n`);
const { version } = JSON.parse(readFileSync("package.json", "utf8"));
writeFileSync("dist/package.json", `${JSON.stringify({ type: "module", version })}\n`);
