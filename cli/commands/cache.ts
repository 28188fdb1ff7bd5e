import { Cache, type CacheEntry } from "../../orchestrator/store/cache.ts";
import { parseSize, sizeText } from "../../system/sizes.ts";
import { InputError } from "../../trusted/base/errors.ts";
import { defineCommand } from "../command.ts";
import { print, printable, table } from "../terminal.ts";

function totalOf(entries: readonly CacheEntry[]): [count: string, size: string] {
  const count = `${entries.length} ${entries.length === 1 ? "entry" : "entries"}`;
  return [count, sizeText(entries.reduce((sum, { bytes }) => sum + bytes, 0))];
}

export const command = defineCommand({
  summary: "Shows what the stage cache holds or, with prune, removes its least recently used entries.",
  operands: ["[show|prune]"],
  flags: { keep: { value: "SIZE", help: "How much prune leaves (default: nothing)" } },
  run([action = "show"], { keep }): number {
    if (action !== "show" && action !== "prune") throw new InputError(`cache can show or prune, not "${action}"`);
    if (action === "show" && keep !== undefined) throw new InputError("--keep goes with cache prune");
    const cache = new Cache();
    if (action === "prune") print(`Removed ${totalOf(cache.prune(parseSize(keep ?? "0", "--keep"))).join(", ")}`);
    const entries = cache.entries();
    print(`${printable(cache.folder)}: ${totalOf(entries).join(", ")} of ${sizeText(cache.capacity)}`);
    const rows = [...Map.groupBy(entries, ({ stage }) => stage)].map(([stage, own]) => [stage, ...totalOf(own)]);
    if (rows.length > 0) print(table(rows.sort(), "  "));
    return 0;
  },
});
