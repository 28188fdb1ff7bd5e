/** Every parser that we wrote, with inputs that it accepts. */
import assert from "node:assert/strict";
import { readExpected } from "../../campaign/expected.ts";
import { loadSpec } from "../../campaign/spec.ts";
import { weightsFile } from "../../cli/query/flag_readers.ts";
import { readCircuit } from "../../engines/circuits/circuit_reader.ts";
import { METHODS } from "../../engines/prove/prove.ts";
import { planAlone } from "../../orchestrator/plan/prepare.ts";
import { proveCircuit } from "../../stages/circuit/prove_circuit.ts";
import { MemorySink, memorySource } from "../../trusted/base/bytes.ts";
import { checkCertificate } from "../../trusted/kernel/certificate.ts";
import type { LinkOutcome } from "../../trusted/kernel/link.ts";
import { checkProofFile } from "../../trusted/links/lone_proof.ts";
import { checkScpog } from "../../trusted/links/scpog/check.ts";
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import { readInput } from "../../trusted/languages/input.ts";
import { bruteForce } from "../testing/problems.ts";
import {
  DIALECTS,
  DIMACS,
  type Files,
  NONLINEAR_OPB,
  otherForms,
  sample,
  sampleFolder,
  samples,
  TABLES,
  WEIGHTED_SCRIPT,
  WEIGHTS,
} from "./seeds.ts";

export interface Target {
  readonly seeds: readonly Files[];
  /** Which files of a seed are damaged. All if absent. */
  readonly damage?: RegExp;
  /** Reads the damaged files, which lie in `folder`. An assertion fails if it accepts something false. */
  run(folder: string, seed: Files): Promise<unknown>;
}

const MOST_SEARCHED_VARIABLES = 12;
const CERTIFICATES = [
  "cubes",
  "direct",
  "exact",
  "linear-search",
  "linear-sweep",
  "tables",
  "tables-bounded",
  "mice",
  "opb",
  "parity",
  "reduced",
  "smtlib",
]
  .map((name) => sampleFolder(`certificates/${name}`));
const [CUBES] = CERTIFICATES;
const APPROX = sampleFolder("approx");

function assertTrue(outcome: LinkOutcome, problem: Problem): void {
  if (problem.variables > MOST_SEARCHED_VARIABLES) return;
  const [found, truth] = ["verdict" in outcome ? outcome.verdict : bruteForce(outcome.problem), bruteForce(problem)];
  assert.ok(found.count.equals(truth.count) && found.satisfiable === truth.satisfiable, "a false count is accepted");
}

function oneFile(name: string, texts: readonly string[], read: (path: string) => Promise<unknown>): Target {
  return { seeds: texts.map((text) => ({ [name]: text })), run: (folder) => read(`${folder}/${name}`) };
}

function readFormula(file: string): ReturnType<typeof readInput> {
  return readInput(Deno.readFileSync(file), { file });
}

function formulas(...texts: string[]): Target {
  return oneFile("formula", texts, readFormula);
}

function proofs(kind: string, ...pairs: [formula: string, proof: string][]): Target {
  return {
    seeds: pairs.map(([formula, proof]) => ({ formula: sample(formula), [`proof.${kind}`]: sample(proof) })),
    async run(folder: string): Promise<void> {
      const { outcome, input } = await checkProofFile({
        formula: `${folder}/formula`,
        proof: `${folder}/proof.${kind}`,
      });
      assertTrue(outcome, input.problem);
    },
  };
}

function circuits(name: string): Target {
  return {
    seeds: ["", "c p show 1 0\n"].map((show) => ({ formula: sample("either.cnf") + show, circuit: sample(name) })),
    damage: /circuit/,
    async run(folder: string): Promise<void> {
      const { problem } = await readFormula(`${folder}/formula`);
      const given = await readCircuit(Deno.readFileSync(`${folder}/circuit`), "circuit", problem);
      for (const method of METHODS) {
        const proof = new MemorySink();
        proveCircuit(problem, given, proof, { file: "circuit", method, monolithicSize: 4 });
        assertTrue(await checkScpog(problem, memorySource(proof.bytes())), problem);
      }
    },
  };
}

/** The input is tied to its manifest by a digest, so the true count is the one that the seed states. */
function folders(seeds: readonly Files[], damage: RegExp): Target {
  return {
    seeds,
    damage,
    async run(folder: string, seed: Files): Promise<void> {
      const { outcome } = await checkCertificate(folder).catch((error) => {
        // The last comparison must not be all that stops a damaged proof: a forger would state the false count.
        const isIntact = (name: string): boolean => Deno.readTextFileSync(`${folder}/${name}`) === seed[name];
        const isStatedTruly = Object.keys(seed).filter((name) => name.endsWith("manifest.json")).every(isIntact);
        assert.ok(!isStatedTruly || !/does not lead to the count/.test(error.message), "the links give a false count");
        throw error;
      });
      if ("verdict" in outcome) assert.equal(`${outcome.verdict.count}`, JSON.parse(seed["manifest.json"]).count);
    },
  };
}

export const TARGETS: Readonly<Record<string, Target>> = {
  "DIMACS": formulas(DIMACS, ...DIALECTS, ...["weighted.cnf", "projected-weighted.cnf", "xlrup/chain.xnf"].map(sample)),
  "packed and UTF-16 files": formulas(...otherForms(DIMACS), sample("weighted.cnf.xz"), sample("weighted.cnf.bz2")),
  "OPB": formulas(NONLINEAR_OPB, ...samples(".", ".opb"), sample("certificates/opb/input")),
  "SMT-LIB": formulas(WEIGHTED_SCRIPT, ...samples(".", ".smt2"), sample("certificates/smtlib/input")),
  "D4 circuits": circuits("either.d4.nnf"),
  "c2d circuits": circuits("either.c2d.nnf"),
  "SCPOG": proofs(
    "scpog",
    ["projected.cnf", "projected.scpog"],
    ["certificates/compact/compiled.cnf", "deaths.scpog"],
    ["certificates/direct/compiled.cnf", "certificates/direct/compiled.scpog"],
    ["certificates/opb/compiled.cnf", "certificates/opb/compiled.scpog"],
  ),
  "compact SCPOG": proofs("scpogz", ["projected.cnf", "projected.scpogz"], [
    "certificates/compact/compiled.cnf",
    "certificates/compact/compiled.scpogz",
  ]),
  "CPOG": proofs("cpog", ["either.cnf", "either.cpog"]),
  "XLRUP": proofs("xlrup", ["xlrup/chain.xnf", "xlrup/chain.xlrup"]),
  "MICE": proofs(
    "mice",
    ...["mice", "prime", "reform", "annotated", "semantic-reform", "semantic-annotated"].map((
      name,
    ): [string, string] => ["mice/formula.cnf", `mice/${name}.mice`]),
  ),
  "preprocessing proofs": proofs(
    "preprocess",
    ["gate.cnf", "gate.preprocess"],
    ["certificates/added-variables/input", "certificates/added-variables/steps.preprocess"],
    ["certificates/reduced/input", "certificates/reduced/simplify.steps.preprocess"],
  ),
  "approximate certificates": folders([APPROX], /hashed|round/),
  "split files": folders([CUBES], /split/),
  "linear proofs": folders(CERTIFICATES.filter((files) => "counted.linear" in files), /linear/),
  "manifests": folders([...CERTIFICATES, APPROX], /manifest/),
  "certificate folders": folders(CERTIFICATES, /./),
  "weights files": oneFile("weights", [WEIGHTS], (file) => weightsFile(file, () => {})),
  "pipelines": oneFile("pipeline.yaml", samples("../pipelines", ".yaml"), planAlone),
  "campaigns": oneFile(
    "campaign.yaml",
    [...samples("../workflows", ".yaml"), sample("release/campaign/spec.yaml")],
    loadSpec,
  ),
  "tables of expected counts": oneFile("expected.tsv", TABLES, readExpected),
};
