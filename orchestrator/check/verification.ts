import { loadBytes } from "../../trusted/base/files.ts";
import { checkCertificate } from "../../trusted/kernel/certificate.ts";
import { Folder } from "../../trusted/kernel/folder.ts";
import { readingIn } from "../../trusted/kernel/formula/reading.ts";
import type { Audit } from "../../trusted/kernel/link.ts";
import { readManifest, REDUCED_FILE } from "../../trusted/kernel/manifest.ts";
import { type Checked, verdictOf } from "../../trusted/kernel/verdict.ts";
import { type Listener, secondsSince } from "../request/journal.ts";
import type { VerifyRequest } from "../request/request.ts";
import type { Answer } from "../request/result.ts";

async function auditorsFile(name: string | undefined): Promise<Audit["bits"]> {
  return name === undefined ? undefined : { name, bytes: await loadBytes(name) };
}

async function check(request: VerifyRequest, listener: Listener): Promise<Checked> {
  const { path, proof, jobs = navigator.hardwareConcurrency } = request;
  const options = { jobs, ...readingIn(request) };
  if (proof !== undefined) {
    return (await import("../../trusted/links/lone_proof.ts")).checkProofFile({ formula: path, proof }, options);
  }
  const audit = { bits: await auditorsFile(request.randomBits), hashed: await auditorsFile(request.hashed) };
  const plans = readManifest(Folder.at(path)).links.filter(({ kind }) => kind === "tables");
  if (plans.length > 0) (await import("./plan_cost.ts")).announceCosts(plans, { ...request, jobs }, listener);
  const checked = await checkCertificate(path, { ...options, about: request.input, audit });
  if ((audit.bits || audit.hashed) && !checked.manifest.links.some(({ kind }) => kind === "approx")) {
    listener({ kind: "warning", text: `${path} hashes nothing, so --random-bits and --hashed were not compared` });
  }
  return checked;
}

/** Checks a certificate folder, or one proof. Throws whatever ends it early. */
export async function verdictFor(request: VerifyRequest, listener: Listener): Promise<Answer> {
  const start = performance.now();
  listener({ kind: "started", stage: "check" });
  const checked = await check(request, listener);
  for (const text of checked.input.warnings) listener({ kind: "warning", text });
  for (const text of checked.input.notes) listener({ kind: "note", text });
  if (!("verdict" in checked.outcome)) {
    listener({ kind: "warning", text: `${request.path} holds no count: it only reduces its input to ${REDUCED_FILE}` });
  }
  listener({ kind: "finished", stage: { name: "check", seconds: secondsSince(start), cached: false } });
  return verdictOf(checked, request);
}
