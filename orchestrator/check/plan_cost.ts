/** What the user is told of the cost that a link of tables states. */
import { sizeText } from "../../system/sizes.ts";
import { LimitError } from "../../trusted/base/errors.ts";
import type { Link } from "../../trusted/kernel/link.ts";
import { type Cost, type CostKind, isCost } from "../../trusted/links/shared/table_plan.ts";
import type { Listener } from "../request/journal.ts";
import type { VerifyRequest } from "../request/request.ts";

/** Several times what one core has been seen to do in a second, so that no plan is refused that could be checked. */
const MOST_PER_SECOND = { slices: 1e7, rows: 2e12, probes: 1e9, products: 5e9 } as const;

export function costText({ slices, rows, probes, products, bytes }: Cost): string {
  const [many, tried, multiplied] = [rows, probes, products].map((count) => count.toLocaleString("en-US"));
  const cut = slices > 1 ? `${slices} slices, ` : "";
  return `the tables cost ${cut}${many} rows, ${tried} probes, ${multiplied} products and ${sizeText(bytes)}`;
}

export function overrunOf(kind: CostKind): LimitError {
  return new LimitError(
    kind === "bytes" ? "the tables have outgrown the memory" : "the tables take longer than planned",
  );
}

/** Shows the cost of each plan, and refuses one that the limits cannot hold. */
export function announceCosts(
  links: readonly Link[],
  { jobs, limits }: VerifyRequest & { jobs: number },
  listener: Listener,
): void {
  for (const cost of links.map(({ parameters }) => parameters?.cost).filter(isCost)) {
    listener({ kind: "note", text: costText(cost) });
    if (cost.bytes > (limits?.memoryBytes ?? Infinity)) {
      throw new LimitError(
        `the tables need ${sizeText(cost.bytes)}, which is more than the limit: give a higher --memory`,
      );
    }
    const seconds = Object.entries(MOST_PER_SECOND).reduce(
      (sum, [kind, most]) => sum + cost[kind as CostKind] / most,
      0,
    );
    if (seconds / jobs > (limits?.seconds ?? Infinity)) {
      throw new LimitError(`the tables need at least ${Math.ceil(seconds / jobs)} s: give a longer --timeout`);
    }
  }
}
