/** `results.csv`: one line a run. */
import { isCount } from "./counts.ts";
import type { Row } from "./results.ts";
import { guaranteeText } from "./wording.ts";

const COLUMNS: Readonly<Record<string, (row: Row) => string | number | undefined>> = {
  instance: (row) => row.instance,
  tool: (row) => row.tool,
  status: (row) => row.status,
  count: (row) => row.count,
  seed: (row) => row.seed,
  agreement: (row) => row.agreement,
  limit: (row) => row.limit,
  wall_seconds: (row) => row.wallSeconds,
  cpu_seconds: (row) => row.cpuSeconds,
  peak_bytes: (row) => row.peakBytes,
  largest_process_bytes: (row) => row.largestProcessBytes,
  file_bytes: (row) => row.fileBytes,
  outdated: (row) => row.outdated,
  message: (row) => row.message,
  guarantee: (row) => row.count && guaranteeText(row.guarantee),
  doubts: (row) => row.doubts?.map(({ text }) => text).join("; "),
};

export function cell(value: string | number | undefined): string {
  let text = `${value ?? ""}`;
  // A spreadsheet would run text that starts like a formula. The apostrophe is its mark for plain text.
  if (/^(\s*[=+\-@]|[\t\r])/.test(text) && !isCount(text)) text = `'${text}`;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function toCsv(rows: readonly Row[]): string {
  const columns = Object.values(COLUMNS);
  const lines = rows.map((row) => columns.map((column) => cell(column(row))).join(","));
  return [Object.keys(COLUMNS).join(","), ...lines, ""].join("\n");
}
