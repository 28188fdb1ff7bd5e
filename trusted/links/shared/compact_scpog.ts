/** What the writer and the reader of the compact form of SCPOG agree on. docs/formats/compact.md has the format. */

/** How the binary form starts. No text starts with a zero byte, and the last byte is the version. */
export const BINARY_MAGIC: Uint8Array = new TextEncoder().encode("\0SCPOGZ\x01");
/** The first byte of a step. Those below are the `NodeKind`s. */
export const Tag = { LEMMA: 3, STRUCTURAL: 4, DELETION: 5, ROOT: 6, EXPECT_DEATHS: 7, DEATHS: 8, JUMP: 9 } as const;
/** A block is at most this many times as long as it is stored, so that a tiny file cannot hold a long proof. */
export const MAX_INFLATION = 64;
export const MAX_BLOCK_BYTES = 1 << 28;
