/**
 * What a row of a table costs in doubles, and what a second thread gains, on certificates that end in tables.
 *
 *     deno run -A dev/benchmarks/tables.ts CERTIFICATE...
 *
 * A dense row is an assignment to a step's bag. A sparse row is one that satisfies the bag's clauses and tables.
 */
import { basename } from "node:path";
import { checkCertificate } from "../../trusted/kernel/certificate.ts";
import { Contractor } from "../../trusted/links/tables/contractor.ts";
import type { Contraction } from "../../trusted/links/tables/job.ts";
import type { Table } from "../../trusted/links/tables/table.ts";

/** Fewer rows than this say more about setting a step up than about its rows. */
const LEAST_ROWS = 1e6;

interface Tally {
  rows: number;
  milliseconds: number;
}

async function measured(folder: string, jobs: number): Promise<Record<"dense" | "sparse" | "all", Tally>> {
  const [dense, sparse, all] = [0, 0, 0].map((): Tally => ({ rows: 0, milliseconds: 0 }));
  const { contract } = Contractor.prototype;
  Contractor.prototype.contract = function (contraction: Contraction, isDense: boolean): Table {
    const { summed, kept, factors, arithmetic } = contraction;
    const [start, products] = [performance.now(), this.memory.meter.spent("products")];
    const table = contract.call(this, contraction, isDense);
    const milliseconds = performance.now() - start;
    const joined = (this.memory.meter.spent("products") - products) / Math.max(factors.length - 1, 1);
    all.milliseconds += milliseconds;
    if (arithmetic === "doubles") {
      (isDense ? dense : sparse).rows += isDense ? 2 ** (summed.length + kept.length) : joined;
      (isDense ? dense : sparse).milliseconds += milliseconds;
    }
    return table;
  };
  await checkCertificate(folder, { jobs }).finally(() => Contractor.prototype.contract = contract);
  return { dense, sparse, all };
}

function perRow({ rows, milliseconds }: Tally): string {
  return rows < LEAST_ROWS ? "-" : (1e6 * milliseconds / rows).toFixed(1);
}

console.log("certificate\tns a dense row\tns a sparse row\ts on one thread\tgain of a second");
for (const folder of Deno.args) {
  const [one, two] = [await measured(folder, 1), await measured(folder, 2)];
  const times = [one.all.milliseconds / 1000, one.all.milliseconds / two.all.milliseconds].map((time) =>
    time.toFixed(2)
  );
  console.log([basename(folder), perRow(one.dense), perRow(one.sparse), ...times].join("\t"));
}
