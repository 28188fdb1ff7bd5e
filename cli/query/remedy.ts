import { flagName } from "../../system/options.ts";
import type { QueryTask } from "./table.ts";

function shellWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

/** The command that puts a task's question to the formula itself. */
export function commandFor({ question, flags: { proof: _, ...flags } }: QueryTask, formula: string): string {
  const words = Object.entries(flags).flatMap(([key, values]) =>
    [values].flat().map((value) => `--${flagName(key)}${value === true ? "" : `=${shellWord(`${value}`)}`}`)
  );
  return ["countersign query", shellWord(formula.replace(/^-(?=.)/, "./-")), question, ...words].join(" ");
}
