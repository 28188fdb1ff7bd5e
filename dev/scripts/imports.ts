/**
 * Which of our modules name which. Run on its own, it counts the lines that `verify` runs on a folder of `exact`:
 *
 *     deno run --allow-read dev/scripts/imports.ts
 */
import { dirname, join } from "node:path";
import { filesUnder } from "../../system/files.ts";

const ROOT = join(import.meta.dirname!, "../..");
/** Where `verify` starts on its way to a verdict. */
export const VERIFICATION = "orchestrator/check/verification.ts";

export interface Reference {
  readonly module: string;
  /** An import of types alone, a static one, a late one, or the URL of a thread's module. */
  readonly kind: "type" | "static" | "late" | "thread";
}

/** Modules go by their paths from the root. */
export function textOf(module: string): string {
  return Deno.readTextFileSync(join(ROOT, module));
}

export function modulesUnder(folder: string): string[] {
  return filesUnder(join(ROOT, folder)).filter((name) => /(?<!_test)\.ts$/.test(name)).map((name) =>
    join(folder, name)
  );
}

export function referencesOf(module: string): Reference[] {
  const found = textOf(module).matchAll(
    /(?:^(?:import|export) (type )?(?:[^;"]*from )?|(import\()|(URL\())"(\.\.?\/[^"]+\.ts)"/gm,
  );
  return Array.from(found, ([, type, late, thread, path]) => ({
    module: join(dirname(module), path),
    kind: type ? "type" : late ? "late" : thread ? "thread" : "static",
  }));
}

/** These modules, and those that references of these kinds lead to. */
export function reachedFrom(modules: readonly string[], kinds: readonly Reference["kind"][]): Set<string> {
  const reached = new Set(modules);
  for (const one of reached) {
    for (const { module, kind } of referencesOf(one)) if (kinds.includes(kind)) reached.add(module);
  }
  return reached;
}

/**
 * The modules of trusted/ that `verify` loads for a folder of the default pipeline about a strict DIMACS file without
 * weights: what the command and the checking thread import at their start, and the checkers of its two kinds of link.
 */
export function kernelModules(): string[] {
  const links = ["preprocess", "scpog"].map((kind) => `trusted/kernel/${kind}/link.ts`);
  const reached = reachedFrom([VERIFICATION, "trusted/base/threads.ts", ...links], ["static", "thread"]);
  return [...reached].filter((module) => module.startsWith("trusted/")).sort();
}

export function linesOf(modules: readonly string[]): number {
  return modules.map(textOf).join("").split("\n").length - 1;
}

if (import.meta.main) {
  const size = (modules: readonly string[]): string => `${linesOf(modules)} lines in ${modules.length} files`;
  console.log(`A default verify: ${size(kernelModules())}`);
  const declared = [...reachedFrom(kernelModules(), ["type"])].filter((module) =>
    /^trusted\/(kernel|base)\//.test(module)
  );
  console.log(`With the files of kernel/ and base/ from which it takes only types: ${size(declared)}`);
  console.log(`All of trusted/: ${size(modulesUnder("trusted"))}`);
}
