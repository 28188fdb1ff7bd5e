/** Figures as people read them. An absent figure is a dash. */
import { sizeText } from "../../system/sizes.ts";

const ABSENT = "–";

/** About three digits, as in `4.53e+28`, `2817`, `3.14` and `0.149`. A small positive figure never shows as 0. */
export function figure(value: number | undefined): string {
  if (value === undefined) return ABSENT;
  if (value >= 1e9) return value.toExponential(2);
  if (value > 0 && value < 0.001) return value.toPrecision(1);
  return value >= 99.95 ? value.toFixed(0) : value >= 1 ? value.toPrecision(3) : value.toFixed(3);
}

export function range(interval: readonly number[] | undefined): string {
  return interval?.map(figure).join(" to ") ?? ABSENT;
}

export function byteSize(bytes: number | undefined): string {
  return bytes ? sizeText(bytes) : ABSENT;
}

export function duration(seconds: number): string {
  if (seconds < 100) return `${Math.ceil(seconds)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}
