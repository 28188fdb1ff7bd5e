/** Finds the command that the first word names, and runs it. */
import { bareResult, describeFailure, EXIT_CODES } from "../orchestrator/request/result.ts";
import { findModule } from "../system/modules.ts";
import { InputError } from "../trusted/base/errors.ts";
import type { Thread } from "../trusted/base/threads.ts";
import { parseArguments, usage } from "./arguments.ts";
import type { Command, FlagValues } from "./command.ts";
import { print, printable, table } from "./terminal.ts";

const COMMANDS = ["certify", "verify", "query", "campaign", "convert", "stages", "validate", "draw", "cache", "schema"];

async function load(name: string): Promise<Command> {
  const url = COMMANDS.includes(name) ? findModule(`cli/commands/${name}`) : undefined;
  if (url === undefined) throw new InputError(`there is no command "${name}": choose one of ${COMMANDS.join(", ")}`);
  return (await import(url.href)).command;
}

async function overview(): Promise<string> {
  const rows = await Promise.all(COMMANDS.map(async (name) => [name, (await load(name)).summary]));
  return `Usage: countersign COMMAND ...\n\n${table(rows, "  ")}\n\nEach command has --help.`;
}

/** `deno task` moves to the project's folder. The variable is dropped so that our own children stay where we put them. */
function returnToUser(): void {
  const [folder, task] = [Deno.env.get("INIT_CWD"), new URL("..", import.meta.url)];
  Deno.env.delete("INIT_CWD");
  if (folder && Deno.realPathSync(".") === Deno.realPathSync(task)) Deno.chdir(folder);
}

async function dispatch([name = "--help", ...words]: readonly string[], thread?: Thread): Promise<number> {
  returnToUser();
  if (name === "help" && words.length > 0) return dispatch([words[0], "--help"]);
  if (["--help", "-h", "help"].includes(name)) print(await overview());
  else if (name === "--version") {
    print(JSON.parse(Deno.readTextFileSync(new URL("../package.json", import.meta.url))).version);
  } else {
    const command = await load(name);
    if (words.includes("--help") || words.includes("-h")) print(usage(name, command));
    else {
      const { operands, flags } = parseArguments(name, command, words);
      return command.run(operands, flags as FlagValues<Command["flags"]>, thread!);
    }
  }
  return 0;
}

// Deno would exit with 1, which stands for a rejected certificate. The usual cause is output that cannot be written.
globalThis.addEventListener("error", ({ error }) => {
  console.error("error: %s", printable(describeFailure(error).message!));
  Deno.exit(EXIT_CODES.failed);
});
globalThis.addEventListener("unhandledrejection", ({ reason }) => reportError(reason));

/** `thread` has been started for the command, if it needs one. */
export function exitCodeOf(words: readonly string[], thread?: Thread): Promise<number> {
  return dispatch(words, thread).catch((error) => {
    const answer = describeFailure(error);
    if (words.includes("--json")) print(JSON.stringify(bareResult(answer)));
    console.error("error: %s", printable(answer.message!));
    return EXIT_CODES[answer.status];
  });
}
