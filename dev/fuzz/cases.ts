/** A run's seed and a case's number decide the case, so any one can be repeated alone. */
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { scramble } from "../../engines/compile/random.ts";
import { InputError, LimitError } from "../../trusted/base/errors.ts";
import { Rejection } from "../../trusted/kernel/rejection.ts";
import { type Draw, mutate, pick } from "./mutate.ts";
import type { Files } from "./seeds.ts";
import { TARGETS } from "./targets.ts";

export interface Case {
  readonly target: string;
  readonly seed: Files;
  readonly files: Files;
}

export function caseOf(runSeed: number, number: number): Case {
  let state = scramble(scramble(runSeed) + number | 0);
  const draw: Draw = (bound) => (scramble(state = state + 1 | 0) >>> 0) % bound;
  const names = Object.keys(TARGETS);
  const target = names[number % names.length];
  const { seeds, damage = /./ } = TARGETS[target];
  const seed = pick(seeds, draw);
  const files = { ...seed };
  for (let left = pick([1, 1, 1, 2, 2, 4], draw); left > 0; left--) {
    const name = pick(Object.keys(seed).filter((name) => damage.test(name)), draw);
    files[name] = mutate(files[name], draw, pick(seeds, draw)[name] ?? seed[name]);
  }
  return { target, seed, files };
}

export function writeFiles(files: Files, folder: string): void {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(`${folder}/${name}`), { recursive: true });
    writeFileSync(`${folder}/${name}`, text, "latin1");
  }
}

/** Runs a case in a folder of its own under `scratch`. Whatever it throws is a fault. */
export async function runCase({ target, seed, files }: Case, scratch: string): Promise<"accepted" | "refused"> {
  const folder = Deno.makeTempDirSync({ dir: scratch });
  try {
    writeFiles(files, folder);
    await TARGETS[target].run(folder, seed);
    return "accepted";
  } catch (error) {
    if ([InputError, Rejection, LimitError].some((refusal) => error instanceof refusal)) return "refused";
    throw error;
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}
