import { fileURLToPath } from "node:url";
import { findModule } from "./modules.ts";

const inRoot = (name: string): string => fileURLToPath(new URL(`../${name}`, import.meta.url));

/** What every command asks for. The network is not among it. */
const PERMISSIONS = ["--allow-read", "--allow-write", "--allow-env", "--allow-run", "--allow-sys"];

/** The command that starts one of our modules in a new process, whether this is a checkout or an installed package. */
export function selfCommand(module: string = "cli/main"): string[] {
  const flags = ["--quiet", "--config", inRoot("deno.json"), ...PERMISSIONS, `--env-file=${inRoot("cli/v8.env")}`];
  return [Deno.execPath(), "run", ...flags, findModule(module)!.href];
}
