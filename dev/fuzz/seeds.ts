/** The sound inputs that are damaged. */
import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { filesUnder } from "../../system/files.ts";
import { testdata } from "../testing/sandbox.ts";

/** By path in a folder, a file's bytes, one to a character. */
export type Files = Readonly<Record<string, string>>;

export function sample(name: string): string {
  return readFileSync(testdata(name), "latin1");
}

export function sampleFolder(folder: string): Files {
  return Object.fromEntries(filesUnder(testdata(folder)).sort().map((name) => [name, sample(`${folder}/${name}`)]));
}

/** The files of a folder whose names end in this way. */
export function samples(folder: string, ending: string): string[] {
  return Object.entries(sampleFolder(folder)).flatMap(([name, text]) => name.endsWith(ending) ? [text] : []);
}

export function otherForms(text: string): string[] {
  return [gzipSync(text), Buffer.from(`\ufeff${text}`, "utf16le")].map((bytes) => bytes.toString("latin1"));
}

export const DIMACS = "c t pwmc\np cnf 5 3\nc ind 1 2 3 0\nw 1 25e-2\nw 2 -1\nw 3 1/3\nc MUST MULTIPLY BY 2**3 0\n" +
  "1 -2\n4 0\nx 1 3 4 5 0\n-5 5 0\n%\n0\n";
export const DIALECTS = [
  "p cnf 2 1\nc weights 0.2 0.8 0.5 0.5\n1 2 0\n",
  "p wcnf 2 1\nw 1 0.2 0\nw -1 0.8 0\n1 2 0\n",
  "p pcnf 3 1 2\nvp 1 2 0\n1 2 3 0\n",
];
export const WEIGHTED_SCRIPT = "(declare-const p Bool)(declare-const b (_ BitVec 3))(declare-projvar p)\n" +
  "(declare-weight p 0.25)(declare-weight -p 0.5)(assert (or p (bvult b #b011)))\n";
export const NONLINEAR_OPB = "* #variable= 4 #constraint= 2\n+2 x1 ~x2 +3 x3 x4 -1 x2 >= 1;\n+1 x1 +2 x3 +1 x4 != 2;\n";
export const WEIGHTS = "c p weight 1 0.25 0\nc p weight -1 3/4 0\nc a comment\nc p weight 2 1e-3 0\n";
export const TABLES = [
  "group\tfile\tcount\nsmall\ta.cnf\t18\nsmall\tb.cnf\t13/25\nlarge\tc.cnf\t-\n",
  'instance,count\n"a, b.cnf",1.5e-20\r\nc.cnf,0\n',
];
