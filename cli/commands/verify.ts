import { InputError } from "../../trusted/base/errors.ts";
import { numberFlag, POSITIVE, THREADS } from "../arguments.ts";
import { defineCommand } from "../command.ts";
import { perform, readingOf, SHARED_FLAGS } from "../outcome.ts";

export const command = defineCommand({
  summary:
    "Checks a certificate folder from its files alone, or one proof (.scpog, .scpogz, .cpog, .xlrup, .mice) of a formula.",
  operands: ["DIR|FORMULA", "[PROOF]"],
  flags: {
    "input": { value: "FILE", help: "Also check that the certificate is about this file" },
    "hashed": { value: "FILE", help: "Also check that an approximate count hashes this hashed.cnf" },
    "random-bits": { value: "FILE", help: "Also check that an approximate count uses these bits" },
    "epsilon": { value: "E", help: "The most that an estimate may have (default for --require count: 0.8)" },
    "delta": { value: "D", help: "The most that an estimate may have (default: 1e-12, or 0.2 for bits handed over)" },
    ...SHARED_FLAGS,
  },
  run([path, proof], flags, thread): Promise<number> {
    const { input, hashed, "random-bits": randomBits } = flags;
    for (const flag of ["input", "hashed", "random-bits"] as const) {
      if (proof !== undefined && flag in flags) throw new InputError(`--${flag} goes with a certificate folder`);
    }
    for (const flag of ["epsilon", "delta"] as const) {
      if (flags.require === "count" || flags.expect !== undefined || !(flag in flags)) continue;
      throw new InputError(`--${flag} goes with --require count or --expect`);
    }
    const jobs = numberFlag("jobs", flags.jobs, THREADS);
    const delta = numberFlag("delta", flags.delta, POSITIVE);
    const request = { path, proof, input, hashed, randomBits, delta, jobs, proved: flags.proved, ...readingOf(flags) };
    return perform({ kind: "verify", request }, proof ?? path, flags, thread!);
  },
});
