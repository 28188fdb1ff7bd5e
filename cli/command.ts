import type { Options, Rule } from "../system/options.ts";
import type { Thread } from "../trusted/base/threads.ts";

/** By flag, what the user gave: a list of texts if it may be repeated, else a value that meets its rule, or its text. */
export type FlagValues<Table extends Options> = {
  readonly [Name in keyof Table]?: Table[Name] extends { repeated: true } ? string[]
    : Table[Name] extends { rule: Rule<infer Value> } ? Value
    : Table[Name] extends { value: string } ? string
    : true;
};

/** What `commands/<name>.ts` exports as `command`. One table feeds the parser and the help. */
export interface Command<Table extends Options = Options> {
  readonly summary: string;
  /** The operands, as `FILE`, `[OPTIONAL]` or, last, `[ANY...]`. */
  readonly operands: readonly string[];
  /** By name in camel case. */
  readonly flags: Table;
  /** Returns the exit code. `InputError`, `LimitError` and `Rejection` become a message and their exit code. */
  run(operands: string[], flags: FlagValues<Table>, thread: Thread): number | Promise<number>;
}

export function defineCommand<const Table extends Options>(command: Command<Table>): Command<Table> {
  return command;
}
