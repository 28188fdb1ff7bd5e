import { COMMON, GATE, OUTPUT, RUN } from "../../orchestrator/request/options.ts";
import { EXIT_CODES, Failure, type Result } from "../../orchestrator/request/result.ts";
import { InputError } from "../../trusted/base/errors.ts";
import { defineCommand } from "../command.ts";
import { perform, withinLimits } from "../outcome.ts";
import { print, printable, table } from "../terminal.ts";

function assignment(text: string): [string, string] {
  const [, target, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (target === undefined) throw new InputError(`--set wants STAGE.OPTION=VALUE, not "${text}"`);
  return [target, value];
}

function printDryRun(result: Result, json?: boolean): number {
  if (EXIT_CODES[result.status] !== 0) throw new Failure(result);
  const { stages, notes: routes } = result;
  const rows = stages.map(({ name, cached, reason }) => [name, cached ? "cached" : `would run: ${reason}`]);
  const lines = [...routes.map((route) => `c o route ${printable(route)}`), table(rows, "c o ")];
  print(json ? JSON.stringify({ stages, routes }) : lines.join("\n"));
  return 0;
}

export const command = defineCommand({
  summary: "Runs a pipeline on a formula and prints its checked count. FILE may be - for standard input.",
  operands: ["FILE"],
  flags: {
    ...RUN,
    dryRun: { help: "Say what would run and why, and run nothing" },
    noCache: { help: "Neither read nor write the stage cache" },
    ...OUTPUT,
    ...COMMON,
    ...GATE,
  },
  async run([file], flags, thread): Promise<number> {
    const set = Object.fromEntries((flags.set ?? []).map(assignment));
    const options = { ...flags, set, cache: !flags.noCache, needsExact: flags.require === "exact" };
    if (!flags.dryRun) return perform({ kind: "certify", file, options }, file, flags, thread);
    if (flags.require ?? flags.expect) throw new InputError("a dry run cannot meet --require or --expect");
    return printDryRun(await withinLimits({ kind: "dry-run", file, options }, flags, { thread }), flags.json);
  },
});
