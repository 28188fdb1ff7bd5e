/** The one way in which we look at other processes. It knows Linux alone, and sees none elsewhere. */
import { ask } from "./programs.ts";

/** Fields of `/proc/PID/stat`, counted from the one after the command name. */
const FIELDS = { parent: 1, group: 2, session: 3, firstTime: 11, afterTimes: 15, residentPages: 21, residentLimit: 22 };
const TICKS_PER_SECOND = 100;

export interface Process {
  readonly id: number;
  readonly parent: number;
  readonly group: number;
  readonly session: number;
  /** Its own, and that of the children that it has waited for. */
  readonly cpuSeconds: number;
  readonly residentBytes: number;
  readonly residentLimit: number;
}

let pageBytes: Promise<number> | undefined;
let reading: Promise<Process[]> | undefined;

/** Asks `cat`, since Deno opens `/proc` only to programs that hold every permission, the network included. */
async function readProcesses(): Promise<Process[]> {
  const page = await (pageBytes ??= ask("/bin/sh", "-c", "getconf PAGESIZE").then(({ stdout }) => +stdout || 4096));
  const { stdout } = await ask("/bin/sh", "-c", "command -p cat /proc/[0-9]*/stat");
  return Array.from(stdout.matchAll(/^(\d+) \(.*\) (.*)$/gm), ([, id, rest]) => {
    const fields = rest.split(" ").map(Number);
    return {
      id: Number(id),
      parent: fields[FIELDS.parent],
      group: fields[FIELDS.group],
      session: fields[FIELDS.session],
      cpuSeconds: fields.slice(FIELDS.firstTime, FIELDS.afterTimes).reduce((a, b) => a + b) / TICKS_PER_SECOND,
      residentBytes: fields[FIELDS.residentPages] * page,
      residentLimit: fields[FIELDS.residentLimit],
    };
  });
}

/** The processes that `isRoot` picks, and all their descendants. */
export async function processesUnder(isRoot: (process: Process) => boolean): Promise<Process[]> {
  const all = await (reading ??= readProcesses().finally(() => reading = undefined));
  const found = new Set(all.filter(isRoot));
  for (const { id } of found) for (const other of all) if (other.parent === id) found.add(other);
  return [...found];
}
