import { artifacts, defineStage } from "./api/stage.ts";
import { splitArtifact } from "./split.ts";

/** Forms the link and no more: the adding is the checker's. */
export const addCubes = defineStage({
  name: "add-cubes",
  summary: "Gathers a split and the certificates of its cubes into one link.",
  inputs: { split: splitArtifact, certificates: artifacts.certificates },
  outputs: {},
  link: { kind: "cubes", files: { split: "inputs.split", parts: "inputs.certificates" } },
  cached: false,
  run(): void {},
});
