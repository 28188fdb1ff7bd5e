/** The words that go to one of our commands in another process, and the result that comes back. */
import { flagName } from "../../system/options.ts";
import type { Result } from "./result.ts";

/** `{ randomBits: "r" }` as `--random-bits=r`. */
export function flagsOf(options: object): string[] {
  return Object.entries(options).filter(([, value]) => value !== undefined && value !== false).map(([key, value]) =>
    `--${flagName(key)}${value === true ? "" : `=${value}`}`
  );
}

export function setFlags(set: Readonly<Record<string, unknown>>): string[] {
  return Object.entries(set)
    .map(([target, value]) => `--set=${target}=${typeof value === "string" ? value : JSON.stringify(value)}`);
}

/** The result in the output of a command with `--json`, unless the process died first. */
export function resultIn(output: string): Result | undefined {
  try {
    return JSON.parse(output.trim().split("\n").at(-1)!);
  } catch {
    return undefined;
  }
}
