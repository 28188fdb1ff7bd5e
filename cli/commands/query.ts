import { InputError } from "../../trusted/base/errors.ts";
import { quoted } from "../../trusted/languages/shared/cursor.ts";
import { defineCommand } from "../command.ts";
import { FLAGS, OPENING_FLAGS, type Question, QUESTIONS } from "../query/table.ts";
import { watchQuery } from "../query/watch.ts";

const ALL = Object.keys(QUESTIONS).join(", ");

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
    if (stray !== undefined) throw new InputError(`--${stray} does not go with ${question}`);
    if (flags["keep-weights"] && (flags.weights === undefined || flags.uniform)) {
      throw new InputError("--keep-weights goes with --weights FILE, and not with --uniform");
    }
    if (question === "export" && flags.format !== "c2d" && flags.format !== "d4") {
      throw new InputError("export needs --format c2d or --format d4");
    }
    if (question === "marginals" && flags.format !== undefined && (flags.format !== "csv" || flags.json)) {
      throw new InputError("marginals take either --format csv or --json");
    }
    return await watchQuery({ kind: "query", path, question, flags }, thread!);
  },
});
