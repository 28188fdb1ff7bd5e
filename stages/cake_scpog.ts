import { z } from "zod";
import { artifacts, defineStage, type StageReport } from "./api/stage.ts";
import { installed } from "./outside/programs.ts";
import { checkProofs, seconds } from "./outside/second_check.ts";

/** Has the formally verified SCPOG checker check the certificate's proofs too. */
export const cakeScpog = defineStage({
  name: "cake-scpog",
  summary: "Has the verified checker cake_scpog check the certificate's SCPOG proofs too.",
  options: z.object({ seconds }),
  inputs: { certificate: artifacts.certificate },
  outputs: {},
  cached: false,
  async run({ inputs, options, ...services }): Promise<StageReport> {
    const name = "cake_scpog";
    const path = installed([name], "https://github.com/rebryant/scpog");
    const acceptance = /^s VERIFIED (CPOG REPRESENTATION|UNSAT)$/m;
    const checker = { ...options, name, path, suffixes: [".cnf", ".scpog"], acceptance } as const;
    return { secondChecks: [await checkProofs(checker, inputs.certificate, services)] };
  },
});
