/** Tables of expected counts, as TSV or CSV. */
import { CsvError, parse } from "csv-parse/sync";
import { dirname, resolve } from "node:path";
import { InputError } from "../trusted/base/errors.ts";
import { quoted } from "../trusted/languages/shared/cursor.ts";
import { loadBytes } from "../trusted/base/files.ts";
import { plainText } from "../trusted/languages/text.ts";
import { isCount } from "./report/counts.ts";

interface Line {
  readonly record: string[];
  readonly info: { readonly lines: number };
}

async function readLines(file: string): Promise<Line[]> {
  const text = new TextDecoder().decode(await plainText(await loadBytes(file), file));
  // The header decides, so that a comma in a file's name does not split a line of TSV.
  const header = text.split(/[\r\n]/).find((line) => /\bcount\b/i.test(line) && /[\t;,]/.test(line));
  const delimiter = ["\t", ";"].find((mark) => header?.includes(mark)) ?? ",";
  try {
    const options = { delimiter, record_delimiter: ["\r\n", "\n", "\r"], info: true, relax_column_count: true };
    const lines = parse(text, { ...options, relax_quotes: true }) as unknown as Line[];
    return lines.map(({ record, info }) => ({ record: record.map((cell) => cell.trim()), info }));
  } catch (error) {
    if (error instanceof CsvError) throw new InputError(error.message, { file, line: Number(error.lines) });
    throw error;
  }
}

/**
 * By absolute path, the counts in a table whose header has `count` and `file` or `instance`. Paths start from the
 * table's folder, and then from the subfolder in the column `group` if there is one.
 */
export async function readExpected(file: string): Promise<Map<string, string>> {
  const lines = await readLines(file);
  const start = lines.findIndex(({ record }) => record.some((cell) => cell.toLowerCase() === "count"));
  const header = lines[start]?.record.map((cell) => cell.toLowerCase()) ?? [];
  const nameColumn = header.findIndex((title) => title === "file" || title === "instance");
  if (nameColumn < 0) throw new InputError(`expected a header with the columns "file" and "count"`, { file });
  const counts = new Map<string, string>();
  for (const { record, info } of lines.slice(start + 1)) {
    const place = { file, line: info.lines };
    if (record.slice(header.length).some(Boolean)) {
      throw new InputError("the line has more cells than the header", place);
    }
    const count = record[header.indexOf("count")] ?? "";
    if (count === "" || count === "-") continue;
    if (!isCount(count)) throw new InputError(`expected a count such as 18 or 13/25, found ${quoted(count)}`, place);
    if (!record[nameColumn]) throw new InputError("the line has a count but no file", place);
    const path = resolve(dirname(file), record[header.indexOf("group")] ?? "", record[nameColumn]);
    if ((counts.get(path) ?? count) !== count) {
      throw new InputError(`${quoted(record[nameColumn])} already has another count`, place);
    }
    counts.set(path, count);
  }
  return counts;
}
