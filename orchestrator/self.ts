import { findModule } from "../formula/modules.ts";

/** What every command asks for. The network is not among it. */
const PERMISSIONS = ["--allow-read", "--allow-write", "--allow-env", "--allow-run", "--allow-sys"];

/** The command that starts `countersign` in a new process, whether this is a checkout or an installed package. */
export function selfCommand(): string[] {
  const configuration = decodeURIComponent(new URL("../deno.json", import.meta.url).pathname);
  return [Deno.execPath(), "run", "--quiet", "--config", configuration, ...PERMISSIONS, findModule("cli/main")!.href];
}
