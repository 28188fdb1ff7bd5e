/** `.ts` in a checkout and `.js` in the npm package, where Deno strips no types. */
const MODULE_SUFFIX: string = import.meta.url.slice(import.meta.url.lastIndexOf("."));

/** The URL of one of our modules, given its path from the root without the suffix, or undefined if there is none. */
export function findModule(path: string): URL | undefined {
  if (!/^\w+(\/\w+)*$/.test(path) || path.endsWith("_test")) return undefined;
  const url = new URL(`../${path}${MODULE_SUFFIX}`, import.meta.url);
  try {
    Deno.statSync(url);
    return url;
  } catch {
    return undefined;
  }
}

/** The names of the modules directly in one of our folders, sorted. */
export function moduleNames(folder: string): string[] {
  return [...Deno.readDirSync(new URL(`../${folder}/`, import.meta.url))]
    .map(({ name }) => name.endsWith(MODULE_SUFFIX) ? name.slice(0, -MODULE_SUFFIX.length) : "")
    .filter((name) => findModule(`${folder}/${name}`) !== undefined).sort();
}
