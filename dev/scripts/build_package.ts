/** Builds `dist/`, the JavaScript and declarations of the npm package: Deno strips no types under `node_modules`. npm runs this. */
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { filesUnder } from "../../system/files.ts";
import { buildVerifier } from "./build_verifier.ts";

const FOLDERS = ["campaign", "cli", "engines", "orchestrator", "pipelines", "questions", "stages", "system", "trusted"];

/** The two names that a user's stage imports resolve to this package, wherever the stage's module lies. */
const CONFIGURATION = { lock: false, nodeModulesDir: "manual", imports: { countersign: "./mod.js", zod: "./zod.js" } };

const DRAFTS = "dist/drafts";

function deno(args: string[], cwd?: string): void {
  if (!new Deno.Command(Deno.execPath(), { args, cwd, stderr: "inherit" }).outputSync().success) Deno.exit(1);
}

function transpile(...words: string[]): void {
  deno(["transpile", "--quiet", "--source-map=none", ...words]);
}

/**
 * Puts the versions of `deno.lock` into `node_modules`, from where npm takes the `bundleDependencies`. Nothing else pins
 * a library's own dependencies: npm ignores the shrinkwrap and the overrides of a package from git or a tarball.
 */
function placeLockedLibraries(): void {
  // Deno installs elsewhere, so that it leaves alone what npm has put here, Deno itself included.
  for (const name of ["deno.json", "deno.lock", "package.json"]) cpSync(name, `${DRAFTS}/${name}`);
  deno(["install", "--quiet", "--frozen", "--node-modules-dir=manual", "--node-modules-linker=hoisted"], DRAFTS);
  for (const name of readdirSync(`${DRAFTS}/node_modules`).filter((name) => !name.startsWith("."))) {
    const scoped = name.startsWith("@") && readdirSync(`${DRAFTS}/node_modules/${name}`);
    for (const path of scoped ? scoped.map((one) => `node_modules/${name}/${one}`) : [`node_modules/${name}`]) {
      rmSync(path, { recursive: true, force: true });
      cpSync(`${DRAFTS}/${path}`, path, { recursive: true });
    }
  }
  rmSync("node_modules/.package-lock.json", { force: true });
  rmSync(DRAFTS, { recursive: true });
}

/** The text that was made from the module `name`, with the modules that it names as `.js`. Adds those to `named`. */
function relinked(text: string, name: string, named?: Set<string>): string {
  return text.replace(/"(\.\.?\/[\w./]+)\.ts"/g, (literal, stem) => {
    const other = join(dirname(name), `${stem}.ts`);
    if (!existsSync(other)) return literal;
    named?.add(other);
    return `"${stem}.js"`;
  });
}

/** An inferred type names its module by where that lies on this machine. This is what `name` should call it. */
function portable(url: string, name: string): string {
  if (url.endsWith(".ts") && !url.endsWith(".d.ts")) return `./${relative(dirname(name), fileURLToPath(url))}`;
  if (url.includes("/zod/")) return url.includes("/v4/core/") ? "zod/v4/core" : "zod";
  throw new Error(`${name} exports an inferred type from ${url}: write it out`);
}

/** Keeps the declarations that those of `mod.ts` lead to. */
function writeDeclarations(): void {
  // The types of Graphviz name this one of the browser's.
  mkdirSync(DRAFTS);
  writeFileSync(`${DRAFTS}/browser.ts`, "export {};\ndeclare global { interface SVGSVGElement {} }\n");
  transpile("--declaration", `--outdir=${DRAFTS}`, "mod.ts", `${DRAFTS}/browser.ts`);
  const reached = new Set(["mod.ts"]);
  for (const name of reached) {
    const path = name.replace(/\.ts$/, ".d.ts");
    const text = readFileSync(`${DRAFTS}/${path}`, "utf8").replace(/^\/\/\/ <amd-module .*\n/, "")
      .replace(/(?<=import\(")file:[^"]+/g, (url) => portable(url, name));
    // A project for Node 20 need not have this in its own `lib`.
    const head = name === "mod.ts" ? '/// <reference lib="esnext.disposable" />\n' : "";
    writeFileSync(`dist/${path}`, head + relinked(text, name, reached));
  }
  rmSync(DRAFTS, { recursive: true });
}

const files = FOLDERS.flatMap((folder) => filesUnder(folder).map((name) => `${folder}/${name}`));
const modules = ["mod.ts", ...files.filter((name) => name.endsWith(".ts") && !name.endsWith("_test.ts"))];

rmSync("dist", { recursive: true, force: true });
placeLockedLibraries();
transpile("--no-check", "--outdir=dist", ...modules);
for (const name of modules) {
  const path = `dist/${name.replace(/\.ts$/, ".js")}`;
  writeFileSync(path, relinked(readFileSync(path, "utf8"), name));
}
writeDeclarations();
buildVerifier("dist/verifier.html");
for (const name of files) if (!name.endsWith(".ts")) cpSync(name, `dist/${name}`);
writeFileSync("dist/deno.json", `${JSON.stringify(CONFIGURATION, null, 2)}\n`);
writeFileSync("dist/zod.js", `export * from "zod";\nexport { default } from "zod";\n`);
const { version } = JSON.parse(readFileSync("package.json", "utf8"));
writeFileSync("dist/package.json", `${JSON.stringify({ type: "module", version })}\n`);
