/**
 * Certified model counting, for Deno and for Node 20 or later.
 *
 * ```ts
 * const result = await certify("formula.cnf", { out: "certificate", timeout: 60 });
 * if (result.status === "certified") console.log(result.count);
 * ```
 *
 * @module
 */
export {
  certify,
  type CertifyOptions,
  type PipelineOptions,
  runPipeline,
  verify,
  type VerifyOptions,
} from "./orchestrator/library/commands.ts";
export type { Formula } from "./orchestrator/library/formula.ts";
export type { Result } from "./orchestrator/request/result.ts";
export { artifacts, defineArtifact, defineStage, optional, type Stage } from "./stages/api/stage.ts";
export { InputError, LimitError } from "./trusted/base/errors.ts";
export type { Problem } from "./trusted/kernel/formula/problem.ts";
export { Rational } from "./trusted/kernel/formula/rational.ts";
export { query, type QueryOptions } from "./orchestrator/library/query.ts";
export type { Queries, Semiring } from "./questions/queries.ts";
