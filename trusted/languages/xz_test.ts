import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { execFileSync } from "node:child_process";
import { isInstalled } from "../../dev/testing/surroundings.ts";
import { decompress } from "./decompress.ts";

const ignore = !isInstalled("xz");
const TEXT = Array.from({ length: 40 }, (_, i) => `${i + 1} -${i * i + 2} 0\n`).join("");
const pack = (input, ...flags) => execFileSync("xz", ["-0", ...flags], { input });
const unpack = async (...parts) => new TextDecoder().decode(await decompress(Buffer.concat(parts), "f"));

Deno.test("xz is read with every check, in blocks, streams and with any dictionary", { ignore }, async () => {
  const streams = ["none", "crc32", "crc64", "sha256"].flatMap((check) =>
    ["-T1", "-T2"].map((threads) => pack(TEXT, "-C", check, threads, "--block-size=150"))
  );
  streams.push(pack(TEXT, "--lzma2=preset=0,dict=96MiB"));
  for (const stream of streams) assert.equal(await unpack(stream), TEXT);
  const padding = Buffer.alloc(8);
  assert.equal(await unpack(...streams, padding, pack(""), streams[7], padding), TEXT.repeat(streams.length + 1));
  await assert.rejects(unpack(pack(TEXT, "--delta", "--lzma2")), /InputError: f: the xz data has a filter/);
});

Deno.test("no byte of an xz file can be changed, cut off or added unseen", { ignore }, async () => {
  const first = pack(TEXT.slice(0, 30), "-C", "sha256", "--block-size=20");
  const file = Buffer.concat([first, pack(TEXT.slice(30, 40), "-C", "crc32")]);
  const damaged = /InputError: f: the xz data is damaged or cut short/;
  for (let at = 6; at < file.length; at++) {
    await assert.rejects(unpack(file.with(at, file[at] ^ 1 << at % 8)), damaged, `byte ${at}`);
    if (at !== first.length) await assert.rejects(unpack(file.subarray(0, at)), damaged, `${at} bytes`);
  }
  for (const extra of ["\0", "\0\0", "1 0\n"]) await assert.rejects(unpack(file, Buffer.from(extra)), damaged);
  await assert.rejects(unpack(first, Buffer.alloc(2), first, Buffer.alloc(2)), damaged);
});
