import { artifacts, defineStage, type Stage } from "./api/stage.ts";

/** The runner starts on the first links while later stages run, so this stage only waits for the rest. */
export const check: Stage = defineStage({
  name: "check",
  summary: "Checks the chain of links from the user's file on, and gathers it into the certificate.",
  inputs: {},
  outputs: { certificate: artifacts.certificate },
  checks: true,
  cached: false,
  run: ({ runner, outputs }) => runner.check(outputs.certificate),
});
