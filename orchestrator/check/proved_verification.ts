/** `verify --proved`: our checker first, and then the proved one on the same files. */
import { sha256 } from "../../trusted/base/digest.ts";
import { loadBytes } from "../../trusted/base/files.ts";
import { Folder } from "../../trusted/kernel/folder.ts";
import { readingIn } from "../../trusted/kernel/formula/reading.ts";
import { LinkFiles, readFound } from "../../trusted/kernel/link_files.ts";
import { INPUT_FILE, readManifest } from "../../trusted/kernel/manifest.ts";
import { Rejection } from "../../trusted/kernel/rejection.ts";
import { loneKindOf } from "../../trusted/links/lone_proof.ts";
import { findFile } from "../../trusted/links/named_file.ts";
import { provedProgram } from "../proved/program.ts";
import { type Proof, proofsIn, requireCovered } from "../proved/proofs.ts";
import { countersigned, secondOpinion, type Subject } from "../proved/second_opinion.ts";
import { type Listener, secondsSince } from "../request/journal.ts";
import type { VerifyRequest } from "../request/request.ts";
import type { Answer } from "../request/result.ts";
import { verdictFor } from "./verification.ts";

type Case = Omit<Subject, "scratchPath"> & { readonly proofs: Iterable<Proof> };

function* loneProof(proof: string): Generator<Proof, void> {
  using files = new LinkFiles({ kind: "scpog", files: { proof } }, (name) => findFile(name, name));
  yield { name: proof, bytes: files.open("proof") };
}

async function caseOf(
  { path, proof, ...flags }: VerifyRequest,
  answer: Answer,
): Promise<Case> {
  if (proof !== undefined) {
    const bytes = await loadBytes(path);
    return { file: path, bytes, ...readingIn(flags), isLone: true, proofs: loneProof(proof) };
  }
  const { input } = readManifest(Folder.at(path));
  const folder = Folder.at(path);
  // An old folder's reading matters only where it differs from today's.
  const reading = answer.doubts?.some(({ about }) => about === "reading") ? input.reading : undefined;
  const bytes = readFound(folder.take(INPUT_FILE));
  return { ...input, reading, file: `${path}/${INPUT_FILE}`, bytes, proofs: proofsIn(folder) };
}

export async function provedVerdictFor(request: VerifyRequest, folder: string, listener: Listener): Promise<Answer> {
  const { path, proof } = request;
  requireCovered(
    proof === undefined ? readManifest(Folder.at(path)).links.map(({ kind }) => kind) : [loneKindOf(proof)],
  );
  provedProgram();
  const answer = await verdictFor(request, listener);
  const start = performance.now();
  listener({ kind: "started", stage: "proved" });
  const { proofs, ...subject } = await caseOf(request, answer);
  if (await sha256(subject.bytes) !== answer.inputSha256) {
    throw new Rejection("the two checkers did not get the same bytes; it must be a file that stays as it is", subject);
  }
  listener({ kind: "child" });
  const opinion = await secondOpinion({ ...subject, scratchPath: `${folder}/formula` }, proofs);
  listener({ kind: "finished", stage: { name: "proved", seconds: secondsSince(start), cached: false } });
  return countersigned(answer, opinion);
}
