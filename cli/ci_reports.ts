/** One result as JUnit XML and as Markdown, for the pages of a CI system. */
import { dirname } from "node:path";
import type { Result } from "../orchestrator/request/result.ts";
import { verdictText } from "../trusted/kernel/verdict.ts";
import { competitionLines } from "./competition_format.ts";
import { printable } from "./terminal.ts";

const SUMMARY_HEAD = "| formula | outcome | count | seconds | remark |\n|---|---|---|---|---|\n";
const SHOWN_DIGITS = 60;

/** Both XML and Markdown take a numeric reference as that character and as nothing more. */
function escaped(text: string, special: RegExp): string {
  return printable(text).toWellFormed().replace(/[\uFFFE\uFFFF]/g, "\uFFFD")
    .replace(special, (character) => `&#${character.charCodeAt(0)};`);
}

function secondsOf({ stages }: Result): string {
  return stages.reduce((sum, { seconds }) => sum + seconds, 0).toFixed(3);
}

export function junitXml(subject: string, result: Result): string {
  const xml = (text: string): string => escaped(text, /[<>&"']/g);
  const { status, message } = result;
  const fault = message && (["certified", "uncertified", "rejected"].includes(status) ? "failure" : "error");
  const time = `time="${secondsOf(result)}"`;
  const totals = `tests="1" failures="${+(fault === "failure")}" errors="${+(fault === "error")}" ${time}`;
  return [
    `<?xml version="1.0" encoding="UTF-8"?>`,
    `<testsuites ${totals}>`,
    `  <testsuite name="countersign" ${totals}>`,
    `    <testcase classname="countersign" name="${xml(subject)}" ${time}>`,
    // GitLab shows the content and not the attribute.
    ...fault ? [`      <${fault} type="${status}" message="${xml(message)}">${xml(message)}</${fault}>`] : [],
    `      <system-out>${competitionLines(result).map(xml).join("\n")}</system-out>`,
    `    </testcase>`,
    `  </testsuite>`,
    `</testsuites>\n`,
  ].join("\n");
}

export function summaryRow(subject: string, result: Result): string {
  const { status, count = "", message = "" } = result;
  const outcome = message && (status === "certified" || status === "uncertified")
    ? "not as expected"
    : verdictText(result);
  const shown = count.length > SHOWN_DIGITS ? `${count.slice(0, SHOWN_DIGITS)}… (${count.length} characters)` : count;
  const cells = [subject, outcome, shown, secondsOf(result), message];
  return `| ${cells.map((text) => escaped(text, /[<>&|\\`*_~[\]!$@:#]/g)).join(" | ")} |\n`;
}

/** Continues the table that the file ends with, so that a loop over formulas makes one table. */
function appendSummary(path: string, row: string): void {
  Deno.writeTextFileSync(path, "", { append: true });
  const before = Deno.statSync(path).isFile ? Deno.readTextFileSync(path) : "";
  const inTable = before.split("\n\n").at(-1)!.startsWith(SUMMARY_HEAD) && before.endsWith("|\n");
  const head = inTable ? "" : `${before === "" ? "" : before.endsWith("\n") ? "\n" : "\n\n"}${SUMMARY_HEAD}`;
  Deno.writeTextFileSync(path, head + row, { append: true });
}

/** Writes the reports that have a path. Says so on standard error and returns false if one cannot be written. */
export function writeReports(subject: string, result: Result, paths: { junit?: string; summary?: string }): boolean {
  const { junit, summary } = paths;
  try {
    for (const path of [junit, summary]) if (path) Deno.mkdirSync(dirname(path), { recursive: true });
    if (junit) Deno.writeTextFileSync(junit, junitXml(subject, result));
    if (summary) appendSummary(summary, summaryRow(subject, result));
    return true;
  } catch (error) {
    console.error("error: cannot write a report: %s", printable((error as Error).message));
    return false;
  }
}
