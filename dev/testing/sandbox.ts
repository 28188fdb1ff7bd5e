/** A temporary folder in which to run the real commands, with a stage cache of its own. */
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { filesUnder } from "../../system/files.ts";
import { selfCommand } from "../../system/self.ts";
import type { Result } from "../../orchestrator/request/result.ts";

export interface Ran {
  readonly code: number;
  readonly stdout: string;
  readonly stderr: string;
}

export function testdata(name: string): string {
  return `${dirname(dirname(import.meta.dirname!))}/testdata/${name}`;
}

/** No two neighbours on a path are both true. The count is the Fibonacci number F(n + 2). */
export function pathFormula(variables: number): { text: string; count: string } {
  let [count, before] = [2n, 1n];
  let text = `p cnf ${variables} ${variables - 1}\n`;
  for (let variable = 1; variable < variables; variable++) {
    text += `-${variable} -${variable + 1} 0\n`;
    [count, before] = [count + before, count];
  }
  return { text, count: `${count}` };
}

export async function until(condition: () => boolean | Promise<boolean>): Promise<void> {
  for (let tries = 0; !await condition(); tries++, await sleep(50)) {
    if (tries === 2400) throw new Error(`Never true: ${condition}`);
  }
}

export async function finished(child: Deno.ChildProcess): Promise<Ran> {
  const { code, stdout, stderr } = await child.output();
  return { code, stdout: new TextDecoder().decode(stdout), stderr: new TextDecoder().decode(stderr) };
}

export class Sandbox implements Disposable {
  readonly root: string = Deno.realPathSync(Deno.makeTempDirSync());
  readonly env: Record<string, string> = { COUNTERSIGN_CACHE: `${this.root}/cache`, INIT_CWD: "", NO_COLOR: "1" };

  constructor(files: Readonly<Record<string, string>> = {}) {
    for (const [name, content] of Object.entries(files)) this.write(name, content);
  }

  path(name: string): string {
    return `${this.root}/${name}`;
  }

  write(name: string, content: string, options?: Deno.WriteFileOptions): string {
    Deno.mkdirSync(dirname(this.path(name)), { recursive: true });
    Deno.writeTextFileSync(this.path(name), content, options);
    return this.path(name);
  }

  read(name: string): string {
    return Deno.readTextFileSync(this.path(name));
  }

  /** The names of the files under a folder, or none if it is not there. */
  files(folder: string): string[] {
    try {
      return filesUnder(this.path(folder)).map((name) => `${folder}/${name}`);
    } catch {
      return [];
    }
  }

  /** Starts any program here. */
  spawn([program, ...args]: readonly string[]): Deno.ChildProcess {
    const streams = { stdin: "null", stdout: "piped", stderr: "piped" } as const;
    return new Deno.Command(program, { args, cwd: this.root, env: this.env, ...streams }).spawn();
  }

  start(...words: string[]): Deno.ChildProcess {
    return this.spawn([...selfCommand(), ...words]);
  }

  run(...words: string[]): Promise<Ran> {
    return finished(this.start(...words));
  }

  /** As `run`, but bound by the modes of files, which root is not. */
  runUnprivileged(...words: string[]): Promise<Ran> {
    const drop = Deno.uid() === 0 ? ["setpriv", "--bounding-set", "-dac_override,-dac_read_search"] : [];
    return finished(this.spawn([...drop, ...selfCommand(), ...words]));
  }

  async json(...words: string[]): Promise<Result & { readonly code: number }> {
    const { code, stdout } = await this.run(...words, "--json");
    return { ...JSON.parse(stdout), code };
  }

  [Symbol.dispose](): void {
    Deno.removeSync(this.root, { recursive: true });
  }
}
