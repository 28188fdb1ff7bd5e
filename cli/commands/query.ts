import { EXIT_CODES, Failure } from "../../orchestrator/request/result.ts";
import { statIfPresent } from "../../system/files.ts";
import { flagName } from "../../system/options.ts";
import { InputError } from "../../trusted/base/errors.ts";
import { readingIn } from "../../trusted/kernel/formula/reading.ts";
import { quoted } from "../../trusted/languages/shared/cursor.ts";
import { defineCommand } from "../command.ts";
import { withinLimits } from "../outcome.ts";
import { FLAGS, HAND_OVER, OPENING_FLAGS, type QueryTask, type Question, QUESTIONS } from "../query/table.ts";

const ALL = Object.keys(QUESTIONS).filter((name) => name !== HAND_OVER).join(", ");

export const command = defineCommand({
  summary: `Certifies a formula, or verifies a certificate folder, and asks its circuit: ${ALL}.`,
  operands: ["FORMULA|DIR", "[QUESTION]"],
  flags: FLAGS,
  async run([path, name = "count"], flags, thread): Promise<number> {
    if (!Object.hasOwn(QUESTIONS, name)) {
      throw new InputError(`there is no question ${quoted(name)}: choose one of ${ALL}`);
    }
    const question = name as Question;
    const allowed = [...QUESTIONS[question], ...Object.keys(OPENING_FLAGS)];
    const stray = Object.keys(flags).find((flag) => !allowed.includes(flag));
    if (stray !== undefined) throw new InputError(`--${flagName(stray)} does not go with ${question}`);
    if (flags.keepWeights && (flags.weights === undefined || flags.uniform)) {
      throw new InputError("--keep-weights goes with --weights FILE, and not with --uniform");
    }
    if (question === "export" && flags.format !== "c2d" && flags.format !== "d4") {
      throw new InputError("export needs --format c2d or --format d4");
    }
    if (question === "marginals" && flags.format !== undefined && (flags.format !== "csv" || flags.json)) {
      throw new InputError("marginals take either --format csv or --json");
    }
    const isCertified = flags.proof !== undefined || statIfPresent(path)?.isDirectory === true;
    const options = { ...readingIn(flags), jobs: flags.jobs, memory: flags.memory, cache: !flags.noCache };
    const maySearch = !isCertified ||
      (flags.proof === undefined && (await import("../../orchestrator/query/may_need_search.ts")).mayNeedSearch(path));
    const task: QueryTask = {
      kind: "query",
      path,
      question,
      flags,
      isCertified,
      options: maySearch ? options : undefined,
    };
    // The thread prints the answer.
    const result = await withinLimits(task, flags, { thread });
    if (EXIT_CODES[result.status] === 0) return 0;
    throw new Failure(result);
  },
});
