import { z } from "zod";
import { artifacts, defineStage, type StageReport } from "./api/stage.ts";
import { installed } from "./outside/programs.ts";
import { checkProofs, seconds } from "./outside/second_check.ts";

/** Has the formally verified XLRUP checker check each round's refutation too. */
export const cakeXlrup = defineStage({
  name: "cake-xlrup",
  summary: "Has the verified checker cake_xlrup check the certificate's XLRUP proofs too.",
  options: z.object({ seconds }),
  inputs: { certificate: artifacts.certificate },
  outputs: {},
  cached: false,
  async run({ inputs, options, ...services }): Promise<StageReport> {
    const name = "cake_xlrup";
    const path = installed([name], "https://github.com/meelgroup/frat-xor");
    const checker = {
      ...options,
      name,
      path,
      suffixes: [".xnf", ".xlrup"],
      acceptance: /^s VERIFIED UNSAT$/m,
    } as const;
    return { secondChecks: [await checkProofs(checker, inputs.certificate, services)] };
  },
});
