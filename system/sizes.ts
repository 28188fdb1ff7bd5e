import { InputError } from "../trusted/base/errors.ts";

const UNITS = ["B", "KB", "MB", "GB", "TB"];

/** Reads `512M`, `4GB` or `1.5GiB`. Units are powers of 1024, and a bare number is bytes. */
export function parseSize(text: string, what: string): number {
  const [, amount, unit = ""] = /^(\d+(?:\.\d+)?) ?(?:([KMGT])i?)?B?$/i.exec(text.trim()) ?? [];
  if (amount === undefined) throw new InputError(`${what} wants a size such as 512M or 4G, not "${text}"`);
  return Math.round(Number(amount) * 1024 ** UNITS.indexOf(`${unit.toUpperCase()}B`));
}

export function sizeText(bytes: number): string {
  const power = Math.min(Math.floor(Math.log2(Math.max(bytes, 1)) / 10), UNITS.length - 1);
  return `${Math.round(10 * bytes / 1024 ** power) / 10} ${UNITS[power]}`;
}

/** The default limit on resident memory. */
export const DEFAULT_MEMORY = 4 * 1024 ** 3;
