/** Runs ApproxMC into a folder and checks it there, without the orchestrator. */
import { join } from "node:path";
import { approxmc, type ApproxOptions, type ApproxResult } from "../../engines/hashing/approxmc.ts";
import { randomBytes } from "../../engines/hashing/random_bits.ts";
import { roundStorage } from "../../stages/hashing/round_files.ts";
import { MemorySink, memorySource } from "../../trusted/base/bytes.ts";
import { sha256 } from "../../trusted/base/digest.ts";
import { checkLink } from "../../trusted/links/approx/link.ts";
import { findFile } from "../../trusted/links/named_file.ts";
import type { Audit, FoundFile, Link, Verdict } from "../../trusted/kernel/link.ts";
import { Rejection } from "../../trusted/kernel/rejection.ts";
import { derivedBits, hashedDigest } from "../../trusted/links/shared/derived_bits.ts";
import { roundCount } from "../../trusted/links/shared/estimate.ts";
import { randomBytesNeeded, writeHashedProblem } from "../../trusted/links/shared/hashing.ts";
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import { shownVariables } from "../../trusted/links/shared/shown_variables.ts";

export class ApproxFolder {
  readonly path: string = Deno.makeTempDirSync();
  parameters: Record<string, unknown> = {};

  constructor(readonly problem: Problem) {}

  file(name: string): string {
    return join(this.path, name);
  }

  edit(name: string, change: (text: string) => string): void {
    Deno.writeTextFileSync(this.file(name), change(Deno.readTextFileSync(this.file(name))));
  }

  async count(options: Partial<ApproxOptions> & { seed?: number; pageWords?: number } = {}): Promise<ApproxResult> {
    const { epsilon = 0.8, delta = 0.2, seed = 1, rounded, pageWords } = options;
    const support = shownVariables(this.problem);
    const needed = randomBytesNeeded(support.length, roundCount({ epsilon, delta, rounded }));
    const bits = options.bits ??
      (rounded ? derivedBits(hashedDigest(this.problem), `${seed}`, needed) : randomBytes(seed)(needed));
    const solutions = new MemorySink();
    const outputs = { solutions, storage: roundStorage({ output: this.path, scratch: this.path, pageWords }) };
    const result = await approxmc(this.problem, outputs, { ...options, epsilon, delta, bits });
    outputs.storage.open(outputs.storage.place).write(
      "hashed.cnf",
      (sink) => writeHashedProblem(this.problem, sink),
    );
    Deno.writeFileSync(this.file("hashed.cert"), solutions.bytes());
    Deno.writeFileSync(this.file("hashed.rand"), bits);
    const origin = rounded ? { version: 2, bitsFrom: "derived", seed: `${seed}` } : { bitsFrom: "seed" };
    this.parameters = { epsilon, delta, ...origin, bitsSha256: await sha256(bits) };
    return result;
  }

  async check(jobs: number = 1, audit?: Audit): Promise<Verdict> {
    const files: Record<string, string> = { formula: "hashed.cnf", bits: "hashed.rand", solutions: "hashed.cert" };
    for (const { name } of Deno.readDirSync(this.path)) if (name.startsWith("round-")) files[name] = name;
    const link: Link = { kind: "approx", files, parameters: this.parameters };
    const find = (role: string): FoundFile => {
      if (files[role] === undefined) throw new Rejection(`there is no ${role}`);
      return findFile(this.file(files[role]), files[role]);
    };
    const open = (role: string) => memorySource(Deno.readFileSync(find(role).path));
    const checkPart = (): Promise<never> => Promise.reject(new Error("An approximate count has no parts"));
    return (await checkLink(this.problem, link, { find, open, checkPart, jobs, audit }) as { verdict: Verdict })
      .verdict;
  }

  [Symbol.dispose](): void {
    Deno.removeSync(this.path, { recursive: true });
  }
}
