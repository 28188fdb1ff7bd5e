/** The failed runs, grouped by cause, because one fault in a setup can make many runs fail. */
import { basename } from "node:path";
import type { Row } from "./results.ts";
import { isFailure } from "./statistics.ts";

export interface FailureGroup {
  readonly tool: string;
  readonly runs: number;
  /** The instance and the message of the first of those runs. */
  readonly instance: string;
  readonly message: string;
}

/** A pattern for the text, where it is not part of a longer name. */
function wholeName(text: string): string {
  return `(?<![\\w.-])${RegExp.escape(text)}(?![\\w-])`;
}

/**
 * A run's message without what differs from run to run under one cause: the run's folder, the instance's name, and a
 * line and column after that name. Any other difference may be another cause, so it is kept.
 */
function causeOf({ message = "", folder, instance }: Row): string {
  const names = [instance, basename(instance)].map(wholeName).join("|");
  return message.replaceAll(folder, "FOLDER").replace(new RegExp(`(?:${names})(?::\\d+){0,2}`, "g"), "INSTANCE");
}

/** Largest first. The runs of a group have the same tool, status and cause. */
export function failureGroups(rows: readonly Row[]): FailureGroup[] {
  const groups = Map.groupBy(rows.filter(isFailure), (row) => `${row.tool} ${row.status} ${causeOf(row)}`);
  return [...groups.values()].map((same) => {
    const [{ tool, instance, status, message = `${status}, without a count` }] = same;
    return { tool, runs: same.length, instance, message };
  }).sort((a, b) => b.runs - a.runs);
}
