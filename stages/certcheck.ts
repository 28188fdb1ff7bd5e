import { existsSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { InputError } from "../trusted/base/errors.ts";
import { Folder } from "../trusted/kernel/folder.ts";
import { readManifest } from "../trusted/kernel/manifest.ts";
import { Rational } from "../trusted/kernel/formula/rational.ts";
import { parseRational } from "../trusted/languages/shared/numbers.ts";
import { artifacts, defineStage, type StageReport } from "./api/stage.ts";
import { installed } from "./outside/programs.ts";
import { cakeSettings, seconds, verdictOf } from "./outside/second_check.ts";

const CHECKER = "certcheck";
const COUNT = /^s mc (\d+)$/m;

/** CertCheck hands each formula that must be unsatisfiable to a program. This one gives `cake_xlrup` our proofs. */
const ORACLE = `#!/bin/sh
for proof in *.xlrup; do
  verdict=$("$CAKE_XLRUP" "$1" "$proof" 2>&1) || : >undecided
  [ "$verdict" = "s VERIFIED UNSAT" ] && rm "$proof" && echo SUCCESS && exit
done
`;

/** Has the formally verified checker of ApproxMC certificates check the hashing link too. */
export const certcheck = defineStage({
  name: CHECKER,
  summary: "Has the verified CertCheck, with cake_xlrup as its oracle, check an approximate count too.",
  options: z.object({ seconds }),
  inputs: { certificate: artifacts.certificate, formula: artifacts.formula },
  outputs: {},
  cached: false,
  async run({ inputs: { certificate, formula }, options, scratch, tool, memoryBytes }): Promise<StageReport> {
    const { links, count } = readManifest(Folder.at(certificate.path));
    const link = links.find(({ kind }) => kind === "approx");
    if (link === undefined) throw new InputError("CertCheck checks approximate counts, and this pipeline makes none");
    if (link.parameters!.version === 2) {
      throw new InputError("CertCheck does not know rounded counts; use --set random-bits.rounding=false");
    }
    const program = installed([CHECKER, "certcheck_cnf_xor"], "https://github.com/meelgroup/approxmc-cert");
    const cake = installed(["cake_xlrup"], "https://github.com/meelgroup/frat-xor");

    // CertCheck writes beside its formula, so it sees the files through links in the scratch folder.
    const { files, parameters } = link;
    for (const [role, file] of Object.entries(files)) {
      Deno.symlinkSync(certificate.file(file).path, join(scratch(), role));
    }
    Deno.writeTextFileSync(join(scratch(), "oracle"), ORACLE, { mode: 0o755 });
    const tolerances = [parameters!.epsilon, parameters!.delta].map((value) => fractionText(value as number));
    const settings = ["env", ...cakeSettings(memoryBytes), `CAKE_XLRUP=${cake}`];
    const outcome = await tool(
      [...settings, program, ...tolerances, "formula", "bits", "solutions", "./oracle"],
      options,
    );

    const check = verdictOf(CHECKER, outcome, COUNT);
    if (check.verdict === "rejected" && existsSync(join(scratch(), "undecided"))) {
      return { secondChecks: [{ checker: CHECKER, verdict: "undecided", detail: "cake_xlrup gave up on a round" }] };
    }
    if (check.verdict !== "accepted") return { secondChecks: [check] };
    const theirs = `${formula.problem().factor.times(Rational.of(BigInt(COUNT.exec(outcome.output)![1])))}`;
    return {
      secondChecks: [theirs === count ? check : { ...check, verdict: "rejected", detail: `it counts ${theirs}` }],
    };
  },
});

function fractionText(value: number): string {
  const { numerator, denominator } = parseRational(`${value}`, { error: (cause) => new InputError(cause) });
  return `${numerator}//${denominator}`;
}
