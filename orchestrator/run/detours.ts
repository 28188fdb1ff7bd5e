/** The route that a stage's detour leads to. */
import type { Detour, Substitute } from "../../stages/api/detour.ts";
import { LimitError } from "../../trusted/base/errors.ts";
import type { Route } from "../plan/plan.ts";
import { type Entry, planSteps, type Step, type StepOptions } from "../plan/steps.ts";

/** The stages of another round of preprocessing. Their names always have its number. */
const ROUND = ["recover-gates", "b-plus-e"];

export interface Turn {
  readonly route: Route;
  /** For the user. */
  readonly note?: string;
}

/** An entry beside `step`, under a name that no other step has. With `takesFormula`, it gets that step's formula. */
function entryFor({ use, options }: Substitute, { steps }: Route, step: Step, takesFormula: boolean): Entry {
  const isTaken = (name: string): boolean => steps.some((other) => other !== step && other.name === name);
  const isRepeat = isTaken(use) || ROUND.includes(use);
  let round = 2;
  while (isTaken(`${use}-${round}`)) round++;
  const formula = takesFormula ? step.entry.inputs?.formula : undefined;
  const inputs: Entry["inputs"] = formula === undefined ? {} : { formula };
  return { use, name: isRepeat ? `${use}-${round}` : use, options, inputs, placeOf: step.entry.placeOf };
}

export async function turnFor(
  detour: Detour,
  route: Route,
  step: Step | undefined,
  options: StepOptions,
): Promise<Turn> {
  if ("giveWay" in detour) {
    const { fallback, fallbackNote } = route;
    if (fallback === undefined) throw new LimitError(`${step!.name} gave way, and no route is left: ${detour.giveWay}`);
    return { route: fallback, note: fallbackNote && `${fallbackNote}: ${detour.giveWay}` };
  }
  const { entry, name } = step!;
  const withEntries = async (entries: readonly Entry[], planning = options): Promise<Route> => ({
    ...route,
    options: planning,
    steps: await planSteps(route.steps.flatMap((one) => one === step ? entries : one.entry), planning),
  });
  if ("preprocessFirst" in detour) {
    const effort = detour.preprocessFirst;
    const round = [{ use: ROUND[0] }, { use: ROUND[1], options: { effort } }];
    const { formula: _, ...inputs } = entry.inputs ?? {};
    return {
      route: await withEntries([...round.map((one) => entryFor(one, route, step!, true)), { ...entry, inputs }]),
      note: `${name} started again after preprocessing with the effort ${effort}`,
    };
  }
  const replaced = await withEntries(detour.replaceBy.map((one, index) => entryFor(one, route, step!, index === 0)));
  const successors = detour.replaceBy.map(({ use }) => use);
  const isItself = successors.includes(entry.use);
  const note = isItself ? undefined : `${name} gave way to ${successors.join(", ")}, which seemed quicker`;
  if (detour.retreat === undefined) return { route: replaced, note };
  // The retreat's options must win even over the user's, or the same detour would be taken again.
  const set = Object.fromEntries(Object.entries(detour.retreat).map(([option, value]) => [`${name}.${option}`, value]));
  const fallback = await withEntries([entry], { ...options, set: { ...options.set, ...set } });
  const fallbackNote = isItself ? `${name} started again` : `${successors.at(-1)} gave way to ${name}`;
  return { route: { ...replaced, fallback, fallbackNote }, note };
}
