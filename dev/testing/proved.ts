/** The proved checker on texts in memory. Its tests are skipped until `deno task proved` has built it. */
import { existsSync } from "node:fs";
import { writeDimacs } from "../../engines/dimacs/writer.ts";
import { BUILT_PROGRAM } from "../../orchestrator/proved/program.ts";
import { MemorySink } from "../../trusted/base/bytes.ts";
import type { Problem } from "../../trusted/kernel/formula/problem.ts";

export const isProvedBuilt: boolean = existsSync(BUILT_PROGRAM);
export const withProved: { readonly ignore: boolean } = { ignore: !isProvedBuilt };

type Content = string | Uint8Array;

function dimacsOf(problem: Problem): Uint8Array {
  const sink = new MemorySink();
  writeDimacs(problem, sink);
  return sink.bytes();
}

/** Throws if the program does anything but print a count or give a reason. */
export function proved(formula: Problem | Content, ...proofs: Content[]): { count?: string; reason?: string } {
  const folder = Deno.makeTempDirSync();
  try {
    const text = typeof formula === "string" || formula instanceof Uint8Array ? formula : dimacsOf(formula);
    const args = [text, ...proofs].map((content, index) => {
      Deno.writeFileSync(
        `${folder}/${index}`,
        typeof content === "string" ? new TextEncoder().encode(content) : content,
      );
      return `${index}`;
    });
    const { code, stdout, stderr } = new Deno.Command(BUILT_PROGRAM, { args, cwd: folder }).outputSync();
    const [printed, reason] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes).trim());
    if (code === 0 && reason === "" && printed.startsWith("s PROVED ")) return { count: printed.slice(9) };
    if (code === 1 && reason !== "" && printed === "") return { reason };
    throw new Error(`The proved checker ended with ${code}: ${printed} ${reason}`);
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}
