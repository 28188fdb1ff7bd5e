/** A real Slurm cluster for the length of one test. */
import assert from "node:assert/strict";
import { delimiter, join } from "node:path";
import { ask, findProgram } from "../../system/programs.ts";

const SCRIPT = join(import.meta.dirname!, "slurm.sh");

/**
 * Declares a test during which `sbatch` and its kin speak to a cluster of its own, and which gets an empty folder.
 * Daemons are too much to start unasked, so it is ignored unless `COUNTERSIGN_TEST_SLURM` is set.
 */
export function slurmTest(name: string, body: (folder: string) => Promise<void>): void {
  const ignore = !Deno.env.get("COUNTERSIGN_TEST_SLURM");
  Deno.test(ignore ? `${name} (needs COUNTERSIGN_TEST_SLURM=1, root and Slurm)` : name, { ignore }, async () => {
    // Test files that run in parallel share one environment, so they take turns at changing PATH.
    using turn = Deno.openSync(SCRIPT);
    await turn.lock(true);
    const cluster = Deno.makeTempDirSync({ prefix: "slurm-" });
    const folder = Deno.makeTempDirSync();
    const path = Deno.env.get("PATH")!;
    try {
      const started = await ask("sh", SCRIPT, "start", cluster);
      assert.ok(started.success, started.stderr);
      Deno.env.set("PATH", join(cluster, "bin") + delimiter + path);
      assert.equal(findProgram("sbatch"), join(cluster, "bin", "sbatch"));
      await body(folder);
    } finally {
      Deno.env.set("PATH", path);
      await ask("sh", SCRIPT, "stop", cluster);
      for (const made of [cluster, folder]) Deno.removeSync(made, { recursive: true });
    }
  });
}
