/** What the page and its worker tell each other. */
import type { Answer } from "../orchestrator/request/result.ts";

export interface PickedFolder {
  readonly name: string;
  /** By path inside the folder. */
  readonly files: ReadonlyMap<string, File>;
}

export interface Task {
  readonly folder: PickedFolder;
  /** The file that the certificate must be about. */
  readonly formula?: File;
}

/** The input, or a link. */
export interface Step {
  readonly title: string;
  readonly files: readonly string[];
}

export type Report =
  | { readonly kind: "steps"; readonly steps: readonly Step[] }
  /** Of all the folder's bytes, the share that has been read. */
  | { readonly kind: "read"; readonly share: number }
  /** The next step is accepted, and leads to this. */
  | { readonly kind: "accepted"; readonly outcome: string }
  | { readonly kind: "ended"; readonly answer: Answer; readonly remarks: readonly string[] };
