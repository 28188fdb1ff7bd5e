import { MODULE_SUFFIX } from "../formula/modules.ts";

/** The modules that some runs need and others do not, as this folder names them. */
interface Modules {
  "./dry_run.ts": typeof import("./dry_run.ts");
  "./fan_out/fan_out.ts": typeof import("./fan_out/fan_out.ts");
  "./fan_out/slurm_workers.ts": typeof import("./fan_out/slurm_workers.ts");
  "./pipeline_schema.ts": typeof import("./pipeline_schema.ts");
  "./run_exact.ts": typeof import("./run_exact.ts");
  "./run_pipeline.ts": typeof import("./run_pipeline.ts");
  "./tools.ts": typeof import("./tools.ts");
  "./verification.ts": typeof import("./verification.ts");
  "yaml": typeof import("yaml");
  "zod": typeof import("zod");
}

/**
 * Like `import()`, but free until it is called. Where `import()` has a literal, each thread that starts reads that
 * module and all that it imports, and resolves their npm packages, whether or not the line is ever reached.
 */
export function onDemand<Name extends keyof Modules>(name: Name): Promise<Modules[Name]> {
  return import(name.replace(/\.ts$/, MODULE_SUFFIX));
}
