import { COMMON, GATE, OUTPUT, VERIFY } from "../../orchestrator/request/options.ts";
import { flagName } from "../../system/options.ts";
import { InputError } from "../../trusted/base/errors.ts";
import { defineCommand } from "../command.ts";
import { perform } from "../outcome.ts";

export const command = defineCommand({
  summary:
    "Checks a certificate folder from its files alone, or one proof (.scpog, .scpogz, .cpog, .xlrup, .mice) of a formula.",
  operands: ["DIR|FORMULA", "[PROOF]"],
  flags: { ...VERIFY, ...OUTPUT, ...COMMON, ...GATE },
  run([path, proof], flags, thread): Promise<number> {
    const refuse = (keys: readonly string[], wanted: string): void => {
      const key = keys.find((one) => one in flags);
      if (key !== undefined) throw new InputError(`--${flagName(key)} goes with ${wanted}`);
    };
    if (proof !== undefined) refuse(["input", "hashed", "randomBits"], "a certificate folder");
    if (flags.require !== "count" && !flags.expect) refuse(["epsilon", "delta"], "--require count or --expect");
    return perform({ kind: "verify", request: { ...flags, path, proof } }, proof ?? path, flags, thread);
  },
});
