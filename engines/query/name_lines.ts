import { isUtf8 } from "node:buffer";
import { Cursor, END } from "../../trusted/languages/shared/cursor.ts";
import type { Input, Named } from "../../trusted/kernel/formula/input.ts";
import type { Language } from "../../trusted/languages/language.ts";
import { LANGUAGES } from "../../trusted/languages/table.ts";
import { plainText } from "../../trusted/languages/text.ts";
import type { Name } from "./names.ts";

/** The names in a file that has been read, with a mark on those that are not UTF-8. No count depends on them. */
export async function namesIn(saved: Uint8Array, input: Input): Promise<readonly Name[]> {
  const language = LANGUAGES.find(({ name }) => name === input.format)!;
  const named = input.named ?? await defaultNames(saved, input.userVariables, language);
  const isSuspect = ({ name }: Named): boolean => (language.keepsBytesOfNames ? /\P{ASCII}/u : /\uFFFD/).test(name);
  if (!named.some(isSuspect) || isUtf8(await plainText(saved, ""))) return named;
  return named.map((entry) => ({ ...entry, isUnreadable: isSuspect(entry) }));
}

/**
 * In DIMACS a name is the rest of a line `c 12 NAME`, as for FeatureIDE. The Kconfig tools mark their own variables as
 * `c 12$ NAME`.
 */
async function defaultNames(saved: Uint8Array, userVariables: number, language: Language): Promise<readonly Named[]> {
  if (language.defaultNames === undefined) return [];
  if (language.defaultNames === "numbered") {
    return Array.from({ length: userVariables }, (_, index) => ({ name: `x${index + 1}`, variables: [index + 1] }));
  }
  const found: Named[] = [];
  const decoder = new TextDecoder();
  for (const cursor = new Cursor(await plainText(saved, ""), ""); cursor.skipSpace() !== END; cursor.skipLine()) {
    if (!cursor.accept("c") || cursor.atLineEnd()) continue;
    const variable = cursor.digits();
    if (
      !(variable >= 1 && variable <= userVariables) || !(cursor.atWordEnd() || cursor.accept("$")) || cursor.atLineEnd()
    ) continue;
    const start = cursor.offset;
    cursor.skipLine();
    found.push({ name: decoder.decode(cursor.text.subarray(start, cursor.offset)).trim(), variables: [variable] });
  }
  return found.filter(({ name }) => name !== "");
}
