/** The thread that checks links while later stages run. It is sent what to do, then each link, then null. */
import type { ChainSetup, PlacedLink } from "./chain_checker.ts";
import type { CheckerName } from "./checker_thread.ts";
import { breakRing, type Ring } from "./ring.ts";

const scope = self as unknown as Pick<Worker, "onmessage" | "postMessage">;

scope.onmessage = async (
  { data: { name, setup, ring } }: MessageEvent<{ name: CheckerName; setup: ChainSetup; ring?: Ring }>,
): Promise<void> => {
  const links = new ReadableStream<PlacedLink>({
    start(queue): void {
      scope.onmessage = ({ data }): void => data === null ? queue.close() : queue.enqueue(data);
    },
  });
  try {
    // Not imported statically, so that this thread lives to break the ring if they fail to load.
    const [{ CHECKERS }, { describeFailure }] = await Promise.all([
      import("./checker_thread.ts"),
      import("../request/result.ts"),
    ]);
    const check = await CHECKERS[name]();
    scope.postMessage(
      await check(setup, links.values({ preventCancel: true }))
        .then((finding) => ({ finding }), (error) => ({ failure: describeFailure(error, "check") })),
    );
  } finally {
    // A stage that waits for room there would never hear of a failure.
    if (ring !== undefined) breakRing(ring);
  }
};
