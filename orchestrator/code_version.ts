import { sha256 } from "../formula/digest.ts";

interface SourceFile {
  readonly text: string;
  /** The files that it names by a relative path in quotes. */
  readonly named: readonly string[];
}

function readSource(url: string): SourceFile {
  try {
    const text = Deno.readTextFileSync(new URL(url));
    return {
      text,
      named: Array.from(text.matchAll(/["'](\.\.?\/[^"'\n]+)["']/g), ([, path]) => new URL(path, url).href),
    };
  } catch {
    return { text: "", named: [] };
  }
}

/** Hashes the code of stages. Stages share most of their files, so each is read once. */
export class CodeVersions {
  private readonly files = new Map<string, SourceFile>();

  /** The hash of a module, of every file that it names, and so on. */
  of(module: URL): Promise<string> {
    const urls = new Set([module.href]);
    const texts: string[] = [];
    for (const url of urls) {
      if (!this.files.has(url)) this.files.set(url, readSource(url));
      const { text, named } = this.files.get(url)!;
      texts.push(text);
      for (const other of named) urls.add(other);
    }
    return sha256(texts.join("\0"));
  }
}
