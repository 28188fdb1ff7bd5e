import type { ReadingFlags } from "../../trusted/kernel/formula/reading.ts";
import type { QueryTask } from "./table.ts";

function shellWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

/** The command that puts a task's question to the formula itself. */
export function commandFor({ question, flags }: QueryTask, formula: string, reading: ReadingFlags): string {
  const own = {
    ...flags,
    "proof": undefined,
    "ignore-header": reading.ignoreHeader,
    "default-weight": reading.defaultWeight,
    "int-bits": reading.intBits,
  };
  const words = Object.entries(own).flatMap(([flag, values]) =>
    [values].flat().filter(Boolean).map((value) => value === true ? `--${flag}` : `--${flag}=${shellWord(`${value}`)}`)
  );
  return ["countersign query", shellWord(formula.replace(/^-(?=.)/, "./-")), question, ...words].join(" ");
}
