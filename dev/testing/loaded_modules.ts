import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { Sandbox } from "./sandbox.ts";

const ROOT = new URL("../../", import.meta.url);

/**
 * The modules of trusted/ that run when a new process checks a folder. V8's coverage has a file for each. It has none
 * for a thread that is terminated, so the check runs on the main thread and not through the command.
 */
export async function trustedModulesLoadedBy(folder: string): Promise<string[]> {
  using box = new Sandbox();
  const script = box.write(
    "check.js",
    `
    import { checkCertificate } from "${ROOT}trusted/kernel/certificate.ts";
    import { verdictOf } from "${ROOT}trusted/kernel/verdict.ts";
    verdictOf(await checkCertificate(Deno.args[0], { about: Deno.args[0] + "/input" }));`,
  );
  const { success, stderr } = await new Deno.Command(Deno.execPath(), {
    args: ["run", "--allow-read", "--config=deno.json", `--coverage=${box.root}`, script, folder],
    cwd: fileURLToPath(ROOT),
  }).output();
  if (!success) throw new Error(`Cannot verify ${folder}: ${new TextDecoder().decode(stderr)}`);
  const urls = readdirSync(box.root).filter((name) => name.endsWith(".json")).map((name) =>
    JSON.parse(box.read(name)).url
  );
  const modules = urls.map((url: string) => url.replace(ROOT.href, ""));
  return [...new Set(modules)].filter((module) => module.startsWith("trusted/")).sort();
}
