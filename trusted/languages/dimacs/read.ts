import type { Parsed, ReadOptions } from "../language.ts";
import { readDimacs } from "./parser.ts";

export function parse(text: Uint8Array, options: ReadOptions): Parsed {
  const input = readDimacs(text, options);
  return { asClauses: () => input };
}
