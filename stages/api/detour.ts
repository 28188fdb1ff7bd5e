/** A stage that runs in another's place. */
export interface Substitute {
  readonly use: string;
  readonly options?: Readonly<Record<string, unknown>>;
}

/** How a stage ends when it has not done its work. Its outputs are dropped. */
export type Detour =
  /** The route gives way to its fallback, for this reason. */
  | { readonly giveWay: string }
  /** The stage starts again, after another round of preprocessing with this effort. */
  | { readonly preprocessFirst: number }
  /** These stages take its place. If they reach a limit, it runs again with the options `retreat`, if it gives any. */
  | { readonly replaceBy: readonly Substitute[]; readonly retreat?: Substitute["options"] };

/**
 * Runs an engine until it ends or one of its callbacks calls `stop`. An engine calls back from deep inside its search,
 * so `stop` unwinds the stack as far as here.
 */
export function unlessStopped(search: (stop: (detour: Detour) => never) => void): Detour | undefined {
  let taken: Detour | undefined;
  try {
    search((detour) => {
      throw taken = detour;
    });
  } catch (thrown) {
    if (taken === undefined || thrown !== taken) throw thrown;
  }
  return taken;
}
