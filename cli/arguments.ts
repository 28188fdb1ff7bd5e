/** Holds a command line, as `node:util` cuts it up, against a command's table. */
import { parseArgs } from "node:util";
import { flagName, type Option } from "../system/options.ts";
import { InputError } from "../trusted/base/errors.ts";
import type { Command } from "./command.ts";
import { table } from "./terminal.ts";

type Values = Record<string, unknown>;

/** A flag's text as the value that its rule wants: the text itself, or the number that it spells. */
export function flagValue<Value>(flag: string, text: string, { rule, parse }: Option<Value>): Value {
  if (parse !== undefined || rule === undefined) return parse?.(text, `--${flag}`) ?? text as Value;
  const value = [text, text.trim() === "" ? NaN : Number(text)].find(rule[1]);
  if (value !== undefined) return value as Value;
  throw new InputError(`--${flag} wants ${rule[0]}, not "${text}"`);
}

export function usage(name: string, { summary, operands, flags }: Command): string {
  const rows = Object.entries(flags).map(([key, { value = "", help = "" }]) => [`--${flagName(key)} ${value}`, help]);
  const head = `Usage: countersign ${[name, ...operands].join(" ")}${rows.length > 0 ? " [flags]" : ""}`;
  return [head, summary, table(rows, "  ")].filter((part) => part !== "").join("\n\n");
}

export function parseArguments(name: string, command: Command, words: string[]): { operands: string[]; flags: Values } {
  const refuse = (cause: string): InputError => new InputError(`${cause}; see countersign ${name} --help`);
  const options = Object.fromEntries(
    Object.entries(command.flags).map((
      [key, { value }],
    ) => [flagName(key), { type: value ? "string" : "boolean" } as const]),
  );
  const operands: string[] = [];
  const flags: Values = {};
  // A negative number is no flag, so the parser sees a plain word in its place. Its strict mode words errors poorly.
  const args = words.map((word) => /^-\d/.test(word) ? "0" : word);
  for (const token of parseArgs({ args, options, strict: false, tokens: true }).tokens) {
    const word = words[token.index];
    if (token.kind === "positional") operands.push(word);
    if (token.kind !== "option") continue;
    const { name: flag, inlineValue } = token;
    const value = inlineValue === false ? words[token.index + 1] : token.value;
    const key = Object.keys(command.flags).find((one) => flagName(one) === flag);
    if (key === undefined) throw refuse(`there is no flag ${word.split("=")[0]}`);
    const option = command.flags[key];
    if (option.value === undefined && value !== undefined) throw refuse(`--${flag} takes no value`);
    if (option.value !== undefined && (!value || (!inlineValue && value.startsWith("--")))) {
      throw refuse(`--${flag} wants a value, ${option.value}`);
    }
    if (option.repeated) flags[key] = [...(flags[key] ?? []) as string[], value];
    else flags[key] = value === undefined || flagValue(flag, value, option);
  }
  const missing = command.operands[operands.length];
  if (missing !== undefined && !missing.startsWith("[")) throw refuse(`${missing} is missing`);
  if (operands.length > command.operands.length && !command.operands.at(-1)?.includes("...")) {
    throw refuse(`"${operands[command.operands.length]}" is one operand too many`);
  }
  return { operands, flags };
}
