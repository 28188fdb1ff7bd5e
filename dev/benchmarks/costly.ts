/**
 * Measures what short inputs can cost: `deno run -A dev/benchmarks/costly.ts [PATTERN] [FLAGS OF CERTIFY...]`.
 * Needs GNU time.
 */
import { selfCommand } from "../../system/self.ts";
import { COSTLY_FORMULAS } from "../testing/costly_formulas.ts";
import { COSTLY_PROOFS } from "../testing/costly_proofs.ts";
import { finished, Sandbox } from "../testing/sandbox.ts";

const SECONDS = 15;
/** Makes proofs of about a megabyte. */
const SIZE = 30_000;
const [pattern = "", ...flags] = Deno.args;

async function measure(name: string, files: () => Record<string, string>, command: string): Promise<void> {
  if (!new RegExp(pattern).test(`${command} ${name}`)) return;
  const texts = files();
  using box = new Sandbox(texts);
  const words = [command, ...Object.keys(texts), "--timeout", `${SECONDS}`, ...flags];
  const { code } = await finished(box.spawn(["time", "-qo", "time", "-f", "%U %S %M", ...selfCommand(), ...words]));
  const [user, system, kilobytes] = box.read("time").split(" ").map(Number);
  const size = Math.ceil(Object.values(texts).join("").length / 1000);
  const cost = `${(user + system).toFixed(1)} s, ${Math.round(kilobytes / 1000)} MB`;
  console.log(`${command} ${name} (${size} kB): exit ${code}, ${cost}`);
}

for (const [name, text] of Object.entries(COSTLY_FORMULAS)) await measure(name, () => ({ formula: text() }), "certify");
for (const [name, make] of Object.entries(COSTLY_PROOFS)) {
  await measure(name, () => {
    const { formula, kind, proof } = make(SIZE);
    return { formula, [`proof.${kind}`]: proof };
  }, "verify");
}
