import type { ByteSource } from "../../formula/bytes.ts";
import type { Circuit } from "../../formula/circuit.ts";
import type { Problem } from "../../formula/problem.ts";
import { Rejection, type Verdict } from "../link.ts";
import { Scanner } from "../scanner.ts";
import { countModels } from "./count.ts";
import { requireDecomposable } from "./decomposition.ts";
import { type EntailmentTask, firstUnentailed } from "./entailment.ts";
import { layOut } from "../../formula/layout.ts";
import { Steps } from "./steps.ts";

/** A thread takes about as long to start as a pass over this many edges. */
const EDGES_PER_THREAD = 400_000;

export interface CheckOptions {
  /** The proof's name in messages. */
  readonly file?: string;
  /** How many threads may be busy at once. */
  readonly jobs?: number;
}

export interface CheckedCircuit {
  readonly verdict: Verdict;
  /** Decomposable and deterministic, with the problem's models over the shown variables. */
  readonly circuit: Circuit;
}

/** Checks a SCPOG proof and counts its circuit. Throws a `Rejection` if a rule is broken. */
export async function checkScpog(
  problem: Problem,
  proof: ByteSource,
  options: CheckOptions = {},
): Promise<CheckedCircuit> {
  const place = { file: options.file ?? "proof" };
  const steps = new Steps(problem, new Scanner(proof, place.file));
  const circuit = steps.check();
  const layout = layOut(circuit);
  const threads = Math.min((options.jobs ?? 1) - 1, Math.floor(circuit.args.length / EDGES_PER_THREAD));
  const task = { layout, clauses: problem.clauses, part: 0, parts: Math.max(threads, 1) };
  const helpers = Array.from({ length: threads }, (_, part) => startThread({ ...task, part }));
  try {
    requireDecomposable(layout, (variable) => steps.nameOf(variable), place);
    const count = countModels(problem, layout);
    const firsts = threads > 0 ? await Promise.all(helpers.map(({ answer }) => answer)) : [firstUnentailed(task)];
    const first = Math.min(...firsts);
    if (first !== Infinity) throw new Rejection(`the circuit does not imply clause ${first + 1}`, place);
    // Every node of a decomposable circuit has a model.
    return { verdict: { count, satisfiable: circuit.root !== 0, guarantee: "exact", trusted: [] }, circuit };
  } finally {
    for (const { worker } of helpers) worker.terminate();
  }
}

function startThread(task: EntailmentTask): { worker: Worker; answer: Promise<number> } {
  const worker = new Worker(new URL("./entailment_worker.ts", import.meta.url), { type: "module" });
  const answer = new Promise<number>((resolve, reject) => {
    worker.onmessage = ({ data }: MessageEvent<number>): void => resolve(data);
    worker.onerror = (event: ErrorEvent): void => {
      event.preventDefault();
      reject(new Error(`A thread failed to check reverse implication: ${event.message}`));
    };
  });
  worker.postMessage(task);
  return { worker, answer };
}
