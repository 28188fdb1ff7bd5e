/** `certify --proved`: the proved checker follows a run's links as ours does. */
import { type Proof, proofsOfLink } from "../proved/proofs.ts";
import { type Opinion, secondOpinion } from "../proved/second_opinion.ts";
import { type ChainSetup, GrowingLinkFiles, type PlacedLink, unchangedInput } from "./chain_checker.ts";

type Links = Iterable<PlacedLink> | AsyncIterable<PlacedLink>;

async function* proofsOf(links: Links): AsyncGenerator<Proof, void> {
  for await (const placed of links) {
    using files = new GrowingLinkFiles(placed, 1);
    yield* proofsOfLink(placed.link, files);
  }
}

export async function provePlacedLinks(setup: ChainSetup, links: Links): Promise<Opinion> {
  return secondOpinion({ ...setup, bytes: await unchangedInput(setup) }, proofsOf(links));
}
