/** The worker, which checks one folder. */
import { verdictOf } from "../../trusted/kernel/verdict.ts";
import { describeFailure } from "../../orchestrator/request/result.ts";
import { checkCertificate } from "../../trusted/kernel/certificate.ts";
import { Folder } from "../../trusted/kernel/folder.ts";
import type { LinkOutcome } from "../../trusted/kernel/link.ts";
import { INPUT_FILE, readManifest } from "../../trusted/kernel/manifest.ts";
import type { LinearProblem } from "../../trusted/links/shared/constraint.ts";
import type { Report, Step, Task } from "../messages.ts";
import { providePlatform } from "./platform.ts";

const PROGRESS_STEPS = 500;
const TITLES = new Map([
  ["approx", "Rounds of hashing"],
  ["cpog", "Circuit, by a CPOG proof"],
  ["cubes", "Split into cubes, with a certificate for each"],
  ["linear", "Linear constraints, by search or in one sweep"],
  ["mice", "MICE trace"],
  ["preprocess", "Preprocessing"],
  ["scpog", "Circuit, by a SCPOG proof"],
  ["tables", "Tables, filled by a plan"],
  ["xlrup", "Refutation, by an XLRUP proof"],
]);

const port = globalThis as unknown as Worker;

function report(message: Report): void {
  port.postMessage(message);
}

function stepsOf(path: string): Step[] {
  const { links } = readManifest(Folder.at(path));
  return [
    { title: "Input", files: [INPUT_FILE] },
    ...links.map(({ kind, files }) => ({ title: TITLES.get(kind) ?? "Unknown link", files: Object.values(files) })),
  ];
}

function describe(outcome: LinkOutcome): string {
  if ("verdict" in outcome) return outcome.verdict.guarantee === "exact" ? "gives the count" : "gives an estimate";
  const { variables, clauses, constraints }: LinearProblem = outcome.problem;
  return `${variables} variables, ${constraints ? `${constraints.length} constraints` : `${clauses.count} clauses`}`;
}

function progressOf({ folder }: Task): (bytes: number) => void {
  const total = folder.files.values().reduce((sum, { size }) => sum + size, 0);
  let [read, reported] = [0, 0];
  return (bytes) => {
    read += bytes;
    if (read - reported >= total / PROGRESS_STEPS) report({ kind: "read", share: (reported = read) / total });
  };
}

port.onmessage = async ({ data: task }: MessageEvent<Task>) => {
  try {
    providePlatform(task, progressOf(task));
    report({ kind: "steps", steps: stepsOf(task.folder.name) });
    const checked = await checkCertificate(task.folder.name, {
      about: task.formula && `./${task.formula.name}`,
      onProgress: (outcome) => report({ kind: "accepted", outcome: describe(outcome) }),
    });
    const answer = verdictOf(checked);
    report({ kind: "ended", answer, remarks: [...checked.input.warnings, ...checked.input.notes] });
  } catch (error) {
    report({ kind: "ended", answer: describeFailure(error), remarks: [] });
  }
};
