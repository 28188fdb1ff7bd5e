/**
 * The runner together with the stages of the default pipeline. Deno loads them faster in one go than one by one, as a
 * plan would ask for them. Nothing but speed depends on this list.
 */
import "../stages/b_plus_e.ts";
import "../stages/compile.ts";
import "../stages/read.ts";
import "../stages/recover_gates.ts";
import "../stages/simplify.ts";

export { answerFor } from "./run_pipeline.ts";
