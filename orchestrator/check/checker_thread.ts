/** A checker that follows a run's links: on a thread of its own once one is started, and else at the end. */
import { startThread, type Thread } from "../../trusted/base/threads.ts";
import type { Opinion } from "../proved/second_opinion.ts";
import { type Answer, Failure } from "../request/result.ts";
import type { ChainSetup, Conclusion, PlacedLink } from "./chain_checker.ts";
import { breakRing, type Ring } from "./ring.ts";

interface Findings {
  readonly ours: Conclusion;
  readonly proved: Opinion;
}

export type CheckerName = keyof Findings;

type Checker<Finding> = (
  setup: ChainSetup,
  links: Iterable<PlacedLink> | AsyncIterable<PlacedLink>,
) => Promise<Finding>;

export const CHECKERS: { readonly [Name in CheckerName]: () => Promise<Checker<Findings[Name]>> } = {
  ours: async () => (await import("./chain_checker.ts")).checkPlacedLinks,
  proved: async () => (await import("./proved_links.ts")).provePlacedLinks,
};

type Reply<Finding> = { readonly finding: Finding } | { readonly failure: Answer };

export class CheckerThread<Name extends CheckerName> implements Disposable {
  private thread?: { readonly worker: Thread; readonly reply: Promise<Reply<Findings[Name]>> };
  private sent = 0;

  /** `ring` is where it gets the streamed proof, if there is one. */
  constructor(private readonly name: Name, private readonly setup: ChainSetup, readonly ring?: Ring) {}

  get hasThread(): boolean {
    return this.thread !== undefined;
  }

  /** Hands the links that are new to its thread. */
  send(links: readonly PlacedLink[]): void {
    this.thread ??= this.start();
    while (this.sent < links.length) this.thread.worker.postMessage(this.own(links[this.sent++]));
  }

  /** Says that there are no more links. Throws what the checker throws. */
  async conclude(links: readonly PlacedLink[]): Promise<Findings[Name]> {
    if (this.thread === undefined) {
      return (await CHECKERS[this.name]())(
        this.setup,
        links.map((link) => this.own(link)),
      );
    }
    this.send(links);
    this.thread.worker.postMessage(null);
    const reply = await this.thread.reply;
    if ("failure" in reply) throw new Failure(reply.failure);
    return reply.finding;
  }

  [Symbol.dispose](): void {
    if (this.ring !== undefined) breakRing(this.ring);
    this.thread?.worker.terminate();
  }

  private own(link: PlacedLink): PlacedLink {
    return link.stream === undefined ? link : { ...link, stream: { ...link.stream, ring: this.ring } };
  }

  private start(): NonNullable<CheckerThread<Name>["thread"]> {
    const worker = startThread(new URL("./check_worker.ts", import.meta.url));
    const reply = new Promise<Reply<Findings[Name]>>((resolve) => {
      worker.onmessage = ({ data }): void => resolve(data);
      worker.onerror = (event): void => {
        event.preventDefault();
        resolve({ failure: { status: "failed", message: `the checker's thread died: ${event.message}` } });
      };
    });
    worker.postMessage({ name: this.name, setup: this.setup, ring: this.ring });
    return { worker, reply };
  }
}
