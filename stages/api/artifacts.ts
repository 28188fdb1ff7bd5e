import type { ProofForm } from "../../engines/scpog/forms.ts";
import type { ByteSink, ByteSource } from "../../trusted/base/bytes.ts";
import type { Problem } from "../../trusted/kernel/formula/problem.ts";

/** What a stage can take or make. Two kinds with one name are the same kind. */
export interface ArtifactKind {
  readonly name: string;
  /** The artifact's name on disk, in the cache and in a certificate folder. */
  readonly file: string;
  /** True for a folder of files whose number is known only at run time. */
  readonly folder?: boolean;
}

/** An input that a pipeline need not supply. */
export interface OptionalKind extends ArtifactKind {
  readonly optional: true;
}

/** Declares a kind of artifact. */
export function defineArtifact(kind: ArtifactKind): ArtifactKind {
  if (!/^\w[\w.-]*$/.test(kind.file)) {
    throw new TypeError(`Cannot define the artifact "${kind.name}": "${kind.file}" is not a plain file name`);
  }
  return kind;
}

/** Marks an input as one that `run` may find undefined. */
export function optional(kind: ArtifactKind): OptionalKind {
  return { ...kind, optional: true };
}

type CommonKind =
  | "input"
  | "givenCircuit"
  | "givenBits"
  | "formula"
  | "cnf"
  | "scpog"
  | "certificate"
  | "parts"
  | "certificates"
  | "results";

/** The kinds that the command line supplies or that many stages share. */
export const artifacts: Readonly<Record<CommonKind, ArtifactKind>> = {
  /** The user's file, byte for byte. */
  input: { name: "input", file: "input" },
  /** The file named by `--circuit`. */
  givenCircuit: { name: "given-circuit", file: "given.circuit" },
  /** The file named by `--random-bits`. */
  givenBits: { name: "given-bits", file: "given.bits" },
  /** A `Problem`, in binary. */
  formula: { name: "formula", file: "formula.bin" },
  /** The DIMACS text that a SCPOG proof is about. */
  cnf: { name: "cnf", file: "compiled.cnf" },
  scpog: { name: "scpog", file: "compiled.scpog" },
  /** The certificate folder, once `check` has accepted it. */
  certificate: { name: "certificate", file: "certificate", folder: true },
  /** Formulas in any input format, each for one job of `fan-out`. */
  parts: { name: "parts", file: "parts", folder: true },
  /** For the part `NAME.cnf`, the certificate folder `NAME`. */
  certificates: { name: "certificates", file: "certificates", folder: true },
  /** For the part `NAME.cnf`, its result as `NAME.json`. */
  results: { name: "results", file: "results", folder: true },
};

/** A finished artifact. It may be shared with other runs, so a stage must not change it. */
export interface InputArtifact {
  readonly path: string;
  /** What to call it in a message: the user's own name for a file that the user gave. */
  readonly name: string;
  /** Opens it for streaming, until the stage ends. */
  source(): ByteSource;
  bytes(): Uint8Array<ArrayBuffer>;
  /** Reads what `writeProblem` wrote. */
  problem(): Problem;
  /** For a folder: the names of its files, with numbers in ascending order. */
  list(): string[];
  /** For a folder: one of its files. */
  file(name: string): InputArtifact;
}

/** An artifact to be made. It becomes visible to other runs only if the stage succeeds. */
export interface OutputArtifact {
  /** For an outside tool or another thread to write. A folder exists already; a file does not. */
  readonly path: string;
  /** For the proof of a link with `anyForm`. */
  readonly form?: ProofForm;
  /** Opens it for streaming, until the stage ends. Writes are not buffered, so make them large. */
  sink(): ByteSink;
  /** Writes all of it and closes it, so that a checker on another thread sees its end at once. */
  write(content: string | Uint8Array | ((sink: ByteSink) => void)): void;
  writeProblem(problem: Problem): void;
  /** For a folder: a new file in it. */
  file(name: string): OutputArtifact;
}
