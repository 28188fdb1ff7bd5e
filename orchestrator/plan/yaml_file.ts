import "yaml/package.json" with { type: "json" };
import type { z } from "zod";
import { InputError, type Place } from "../../trusted/base/errors.ts";
import { loadBytes } from "../../trusted/base/files.ts";
import { plainText } from "../../trusted/languages/text.ts";

// The package gives Deno its CommonJS build, which takes four times as long to load as the ES modules beside it.
const { isMap, isNode, isScalar, isSeq, Lexer, LineCounter, parseDocument, Parser, visit }: typeof import("yaml") =
  await import(
    new URL("browser/index.js", import.meta.resolve("yaml/package.json")).href
  );

const MAX_BYTES = 1 << 20;
const MAX_ALIASES = 100;
const MAX_DEPTH = 100;

/** By the parser's code, for the faults that it describes in its own terms. */
const PLAINER: Readonly<Record<string, string>> = {
  MULTIPLE_DOCS: "a second document starts here, and a file holds one",
  MULTILINE_IMPLICIT_KEY: 'expected "KEY: VALUE", with a plain space after the colon',
};

export type YamlPath = readonly PropertyKey[];

/** The data of a user's YAML file, and the way back from a part of it to its line. */
export interface YamlFile {
  readonly value: unknown;
  /** Where the part at `path` stands or, if it is absent, the nearest part around it. */
  placeOf(path: YamlPath): Place;
}

/** The library recurses over the nesting, and even its parser does where many levels end at once. */
function checkDepth(text: string, file: string): void {
  let line = 0;
  const parser = new Parser(() => line++);
  for (const lexeme of new Lexer().lex(text)) {
    Array.from(parser.next(lexeme));
    if (parser.stack.length <= MAX_DEPTH) continue;
    throw new InputError(`the nesting is past the limit of ${MAX_DEPTH}`, { file, line: line + 1 });
  }
}

/** A list under `wordsKey` holds the words of a command, so `1.10` or `007` in it stays as it was written. */
export function parseYaml(text: string, file: string, wordsKey?: string): YamlFile {
  if (text.length > MAX_BYTES) throw new InputError("a YAML file may have at most 1 MB", { file });
  const lineCounter = new LineCounter();
  const at = (offset: number): Place => ({ file, line: lineCounter.linePos(offset).line });
  const source = text.replace(/\r\n?/g, "\n");
  checkDepth(source, file);
  const document = parseDocument(source, { lineCounter, prettyErrors: false, merge: true });
  const [error] = [...document.errors, ...document.warnings];
  if (error !== undefined) throw new InputError(PLAINER[error.code] ?? error.message, at(error.pos[0]));
  const anchors = new Set<string | undefined>();
  visit(document, {
    Pair(_, { key, value }): void {
      if (!isScalar(key) || key.value !== wordsKey || !isSeq(value)) return;
      for (const word of value.items.filter((item) => isScalar(item))) {
        if (typeof word.value === "number" && `${word.value}` !== word.source) word.value = word.source;
      }
    },
    Value(_, node): void {
      anchors.add(node.anchor);
      if (!isScalar(node) || !String(node.value).includes("\uFFFD")) return;
      throw new InputError("this text is in another encoding: save the file as UTF-8", at(node.range![0]));
    },
    Alias(_, { source, range }): void {
      if (anchors.has(source)) return;
      throw new InputError(`there is no anchor for this alias; put text in quotes, as "*${source}"`, at(range![0]));
    },
  });
  const placeOf = (path: YamlPath): Place => {
    let node: unknown = document.contents;
    let offset = document.contents?.range[0] ?? 0;
    for (const key of path) {
      const pair = isMap(node)
        ? node.items.find((item) => isScalar(item.key) && String(item.key.value) === key)
        : undefined;
      node = isSeq(node) ? node.items[key as number] : pair?.value;
      const start = pair?.key ?? node;
      if (isNode(start)) offset = start.range?.[0] ?? offset;
    }
    return at(offset);
  };
  try {
    return { value: document.toJS({ maxAliasCount: MAX_ALIASES }), placeOf };
  } catch (error) {
    throw new InputError((error as Error).message, { file });
  }
}

/** Reads a YAML file in any encoding that formulas may have. */
export async function readYaml(path: string, wordsKey?: string): Promise<YamlFile> {
  return parseYaml(new TextDecoder().decode(await plainText(await loadBytes(path), path)), path, wordsKey);
}

/** Says what is wrong with a value, and at which path from it. */
export function explain({ issues }: z.ZodError): { cause: string; path: YamlPath } {
  // A misspelt key also leaves the right one missing, but it is the misspelling that the user must find.
  const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
  const label = issue.path.findLast((key) => typeof key === "string");
  const message = issue.message.replace(/^Invalid input: /, "").replace(
    /received (undefined|null)$/,
    "but there is none",
  );
  const cause = label === undefined ? message : `${label}: ${message}`;
  return { cause, path: issue.code === "unrecognized_keys" ? [...issue.path, issue.keys[0]] : issue.path };
}

/** The file's data as the schema gives it. Throws an `InputError` at the line of the first fault. */
export function validate<Schema extends z.ZodType>(file: YamlFile, schema: Schema): z.output<Schema> {
  const outcome = schema.safeParse(file.value, { jitless: true });
  if (outcome.success) return outcome.data;
  const { cause, path } = explain(outcome.error);
  throw new InputError(cause, file.placeOf(path));
}
