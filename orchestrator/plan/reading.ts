import { DEFAULT_WEIGHTS, type ReadingFlags } from "../../trusted/kernel/formula/reading.ts";
import type { ReadOptions } from "../../trusted/languages/language.ts";
import { linkKinds } from "./alternatives.ts";
import type { Plan } from "./plan.ts";

/** How a plan's stages read the user's file, and so how the checker must. */
export function readingOf(plan: Plan): ReadingFlags & Pick<ReadOptions, "linear"> {
  const chosen = (option: keyof ReadingFlags): unknown[] => plan.steps.map(({ options }) => options[option]);
  return {
    ignoreHeader: chosen("ignoreHeader").includes(true),
    defaultWeight: chosen("defaultWeight").flatMap((value) => DEFAULT_WEIGHTS.filter((known) => known === value))[0],
    intBits: chosen("intBits").find(Boolean) as number,
    linear: linkKinds(plan)[0] === "linear",
  };
}
