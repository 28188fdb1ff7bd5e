/** Checks the Lean proofs, replays them in the kernel, and only then puts the program where `--proved` looks for it. */
import { dirname, join } from "node:path";
import { filesUnder, remove } from "../../system/files.ts";
import { findProgram } from "../../system/programs.ts";
import { BUILT_PROGRAM } from "../../orchestrator/proved/program.ts";

const PROJECT = dirname(dirname(BUILT_PROGRAM));
const VERSION = /v([\d.]+)/.exec(Deno.readTextFileSync(`${PROJECT}/lean-toolchain`))![1];
/** What would leave a gap in a proof, or let the code that runs differ from the code that is proved. */
const FORBIDDEN =
  /\b(sorry|admit|axiom|opaque|partial|unsafe|extern|export|implemented_by|csimp|native_decide|bv_decide|set_option)\b|\+native|^import (?!Proved\.|Driver\.|Std\.)/;

const ADVICE =
  `Get Lean ${VERSION} from elan (https://lean-lang.org/install), which follows proved/lean-toolchain, or with
  micromamba create -y -p DIR -c conda-forge lean4=${VERSION}
and then run: LEAN_BIN=DIR/bin deno task proved`;

function stop(message: string): never {
  console.error(message);
  Deno.exit(1);
}

function requirePlainSources(): void {
  const sources = filesUnder(PROJECT).filter((name) => name.endsWith(".lean") && !name.startsWith("."));
  for (const name of sources) {
    for (const [index, line] of Deno.readTextFileSync(join(PROJECT, name)).split("\n").entries()) {
      const word = FORBIDDEN.exec(line)?.[0];
      if (word !== undefined) stop(`proved/${name}:${index + 1}: "${word.trim()}" is not allowed`);
    }
  }
}

const folder = Deno.env.get("LEAN_BIN");
const lake = findProgram(folder ? join(folder, "lake") : "lake") ?? stop(`lake is not on PATH. ${ADVICE}`);
const env = { PATH: `${dirname(lake)}:${Deno.env.get("PATH")}` };

function run(args: string[], stdout: "inherit" | "piped" = "inherit"): Deno.CommandOutput {
  const output = new Deno.Command(lake, { args, cwd: PROJECT, env, stdout, stderr: "inherit" }).outputSync();
  return output.success ? output : stop(`lake ${args.join(" ")} failed`);
}

const found = new TextDecoder().decode(run(["env", "lean", "--version"], "piped").stdout).trim();
if (!found.includes(`version ${VERSION}`)) stop(`This is ${found}. ${ADVICE}`);
remove(BUILT_PROGRAM);
requirePlainSources();
run(["build", "--quiet"]);
run(["env", "leanchecker", "Proved", "Driver", "Main"]);
Deno.mkdirSync(dirname(BUILT_PROGRAM), { recursive: true });
Deno.copyFileSync(`${PROJECT}/.lake/build/bin/countersign-proved`, BUILT_PROGRAM);
console.log(`The proofs hold. Built ${BUILT_PROGRAM}`);
