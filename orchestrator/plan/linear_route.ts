import { suitsLinear } from "../../engines/linear/suits.ts";
import { parseSource, sourceOf } from "../../trusted/languages/input.ts";
import { linearVariantOf } from "./alternatives.ts";
import { type Plan, type PlanOptions, planPipeline } from "./plan.ts";
import { readingOf } from "./reading.ts";

/** The plans, with their pipeline's `whenLinear` for the first if that suits the file. */
export async function routed(
  plans: readonly Plan[],
  { bytes, name }: { readonly bytes: Uint8Array; readonly name: string },
  options: Omit<PlanOptions, "given">,
): Promise<readonly Plan[]> {
  const [first, ...others] = plans;
  const reading = readingOf(first);
  // Whoever sets an option of a stage gets that stage.
  if (Object.keys(options.set ?? {}).some((target) => !Object.hasOwn(reading, target.split(".")[1]))) return plans;
  const problem = (await parseSource(await sourceOf(bytes, name), { ...reading, file: name })).asConstraints?.()
    ?.problem;
  if (problem?.constraints === undefined || !suitsLinear(problem.constraints)) return plans;
  const given = first.given.map(({ kind }) => kind);
  return [
    await planPipeline(linearVariantOf(first.pipeline), { ...options, ...reading, set: undefined, given }),
    // No shared stage will report the type.
    ...others.filter(({ pipeline: { accepts } }) => accepts?.includes(problem.type) ?? true),
  ];
}
