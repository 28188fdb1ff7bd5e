import { COMPACT_SUFFIX, convertProof } from "../../orchestrator/check/proof_forms.ts";
import { statIfPresent, writingTo } from "../../system/files.ts";
import { InputError } from "../../trusted/base/errors.ts";
import { isFile } from "../../trusted/kernel/folder.ts";
import { defineCommand } from "../command.ts";

export const command = defineCommand({
  summary: `Writes a SCPOG proof again as text (.scpog) or in the compact form (${COMPACT_SUFFIX}).`,
  operands: ["PROOF", "NEW"],
  flags: {},
  run([from, to]): number {
    if (!isFile(from)) throw new InputError("there is no such file", { file: from });
    if (!/\.scpogz?$/.test(to)) {
      throw new InputError(`the new name must end in .scpog or ${COMPACT_SUFFIX}`, { file: to });
    }
    if (statIfPresent(to) !== undefined) throw new InputError("this exists already", { file: to });
    writingTo(to, () => convertProof(from, to, to.endsWith(COMPACT_SUFFIX) ? "compact" : "text"));
    return 0;
  },
});
