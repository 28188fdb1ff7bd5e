/** Every language that a user's file may be in. To add one, give it a folder here and a row below. */
import type { Language } from "./language.ts";

export const LANGUAGES: readonly Language[] = [
  {
    name: "smtlib",
    start: /^[(;]/,
    mayBeLinear: true,
    keepsBytesOfNames: true,
    load: () => import("./smtlib/read.ts"),
  },
  {
    name: "opb",
    start: /^(\*|#variable|(min|max|soft|preserved) *:|w\s+~?x|[+-]?[ \t]*(\d+[ \t*]*|\*[ \t*]*)?~?x[^;]*[<=>;+x])/i,
    mayBeLinear: true,
    defaultNames: "numbered",
    load: () => import("./opb/read.ts"),
  },
  // Last, since it takes whatever fits no other, and says what it expected.
  { name: "dimacs", start: /^/, defaultNames: "comments", load: () => import("./dimacs/read.ts") },
];
