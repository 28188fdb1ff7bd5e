import type { ByteSink } from "../../trusted/base/bytes.ts";
import type { Circuit } from "../../trusted/links/shared/circuit.ts";
import type { MiceSystem } from "../../trusted/links/shared/mice_systems.ts";
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import { AnnotatedWriter } from "./annotated_writer.ts";
import { MiceWriter, PrimeWriter, ReformWriter } from "./claim_writers.ts";
import type { ProofWriter } from "./proof_writer.ts";
import { Retracer } from "./retrace.ts";
import { SemanticAnnotatedWriter, SemanticReformWriter } from "./semantic_writers.ts";

const WRITERS: Readonly<Record<MiceSystem, new (problem: Problem, sink: ByteSink) => ProofWriter<unknown>>> = {
  mice: MiceWriter,
  prime: PrimeWriter,
  reform: ReformWriter,
  annotated: AnnotatedWriter,
  "semantic-reform": SemanticReformWriter,
  "semantic-annotated": SemanticAnnotatedWriter,
};

/** Writes a proof of a plain problem's count, given a Decision-DNNF with its models. Returns counters of the work. */
export function writeMice(
  problem: Problem,
  sink: ByteSink,
  { circuit, system }: { circuit: Circuit; system: MiceSystem },
): Readonly<Record<string, number>> {
  const retracer = new Retracer(problem, circuit, new WRITERS[system](problem, sink));
  retracer.run();
  return retracer.counters;
}
