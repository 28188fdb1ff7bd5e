import type { Factors } from "./clusters.ts";
import type { Node } from "./forest.ts";
import { Product } from "./product.ts";
import { TUNING } from "./tuning.ts";

const { absorbSteps, slidingSize, totalAbsorbSteps } = TUNING;

/**
 * Multiplies each factor into one that has all or nearly all its variables, where that is cheap. A sweep
 * then sees one reduced diagram where it saw several, whose tuples of nodes often differ but mean the same.
 */
export function absorb(
  { forest, roots: given, supports }: Factors,
): Factors & { readonly hosts: ReadonlyMap<number, number> } {
  const roots: Node[] = [];
  const kept: Set<number>[] = [];
  /** By level: the kept factors that have it. */
  const hosts: number[][] = [];
  /** By kept factor, the given one that it began as; and by given factor that was absorbed, that of its host. */
  const origins: number[] = [];
  const absorbed = new Map<number, number>();
  let budget = totalAbsorbSteps;
  for (const factor of [...given.keys()].sort((a, b) => supports[b].length - supports[a].length)) {
    const support = supports[factor];
    const lacking = (host: number): number[] => support.filter((level) => !kept[host].has(level));
    const candidates = budget > 0 ? support.slice(0, 2).flatMap((level) => hosts[level] ?? []) : [];
    budget -= candidates.length * support.length;
    const allowed = Number(support.length >= slidingSize);
    let host = candidates.find((other) => lacking(other).length === 0) ??
      candidates.find((other) => lacking(other).length <= allowed);
    let merged: Node | undefined;
    if (host !== undefined) {
      const product = new Product(forest, roots[host], given[factor], []);
      budget -= product.advance(absorbSteps * kept[host].size);
      merged = product.result;
    }
    if (host === undefined || merged === undefined) origins[host = kept.push(new Set()) - 1] = factor;
    else absorbed.set(factor, origins[host]);
    roots[host] = merged ?? given[factor];
    for (const level of lacking(host)) {
      kept[host].add(level);
      (hosts[level] ??= []).push(host);
    }
  }
  return { forest, roots, supports: kept.map((support) => [...support]), hosts: absorbed };
}
