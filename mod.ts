/**
 * Certified model counting.
 *
 * ```ts
 * const result = await certify("formula.cnf", { out: "certificate", timeout: 60 });
 * if (result.status === "certified") console.log(result.count);
 * ```
 *
 * @module
 */
export { certify, type CertifyOptions, verify, type VerifyOptions } from "./orchestrator/subprocess.ts";
export { type PipelineOptions, runPipeline } from "./orchestrator/run_pipeline.ts";
export type { Result } from "./orchestrator/result.ts";
export { artifacts, defineArtifact, defineStage, optional, type Stage } from "./stages/api/stage.ts";
export { InputError, LimitError } from "./formula/errors.ts";
export type { Problem } from "./formula/problem.ts";
export { Rational } from "./formula/rational.ts";
export { query, type QueryOptions } from "./orchestrator/query.ts";
export type { Queries, Semiring } from "./engines/query/queries.ts";
