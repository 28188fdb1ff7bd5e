import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { sha256 } from "../../trusted/base/digest.ts";
import { statIfPresent } from "../../system/files.ts";

interface SourceFile {
  readonly text: string;
  /** The paths of the files that it names. */
  readonly named: readonly string[];
}

const RELATIVE_PATHS = /(?<=["'])\.\.?\/[^"'\n]+(?=["'])/g;
const BARE_IMPORTS = /(?<=\b(?:from|import) ?\(?["'])[\w@][^"'\s]*(?=["'])/g;

function unescaped(name: string): string {
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

/** The module that a bare name stands for. An installed library is represented by its `package.json`, with its version. */
function fileNamed(specifier: string): string[] {
  try {
    const path = fileURLToPath(import.meta.resolve(specifier));
    if (path.startsWith(join(import.meta.dirname!, "../../")) && !path.includes("/node_modules/")) return [path];
    const manifests = [];
    for (let folder = path; /\/(node_modules|npm)\//.test(folder = dirname(folder));) {
      if (statIfPresent(`${folder}/package.json`)) manifests.push(`${folder}/package.json`);
    }
    return manifests.length > 0 ? manifests : [path];
  } catch {
    // It is a module of the platform, or no import at all.
    return [];
  }
}

/** Hashes the code of stages. Stages share most of their files, so each is read once. */
export class CodeVersions {
  private readonly files = new Map<string, SourceFile>();
  private readonly libraries = new Map<string, string[]>();

  /** The hash of a module, of every file and library that it names, and so on. */
  of(module: URL): Promise<string> {
    const paths = new Set([fileURLToPath(module)]);
    const texts: string[] = [];
    for (const path of paths) {
      const { text, named } = this.files.getOrInsertComputed(path, () => this.read(path));
      texts.push(text);
      for (const other of named) paths.add(other);
    }
    return sha256(texts.join("\0"));
  }

  private read(path: string): SourceFile {
    try {
      const text = Deno.readTextFileSync(path);
      if (path.endsWith(".json")) return { text, named: [] };
      const nearby = (text.match(RELATIVE_PATHS) ?? []).map((relative) => join(path, "..", unescaped(relative)));
      const bare = (text.match(BARE_IMPORTS) ?? []).flatMap((name) =>
        this.libraries.getOrInsertComputed(name, fileNamed)
      );
      return { text, named: [...nearby, ...bare] };
    } catch {
      return { text: "", named: [] };
    }
  }
}
