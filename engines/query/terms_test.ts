import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import * as fc from "fast-check";
import { readInput } from "../../trusted/languages/input.ts";
import { namesIn } from "./name_lines.ts";
import { asWord, Names } from "./names.ts";
import { literalsIn, variablesIn } from "./terms.ts";

const namesOf = (...names) => new Names(names.map((name, index) => ({ name, variables: [index + 1] })));

async function namedIn(text, encoding = "utf8") {
  const saved = Buffer.from(text, encoding);
  return await namesIn(saved, await readInput(saved, { file: "f" }));
}

Deno.test("a name is the rest of its line, after a number with or without a mark", async () => {
  const lines = ["c 1 Air conditioning ", "c 2$ _X1", "c\t3\tÜber", "c 4", "c 9 beyond", "c 4x no", "c note", "c 0 no"];
  assert.deepEqual(await namedIn(`${lines.join("\r\n")}\r\np cnf 4 0\r\n`), [
    { name: "Air conditioning", variables: [1] },
    { name: "_X1", variables: [2] },
    { name: "Über", variables: [3] },
  ]);
});

Deno.test("terms are numbers, names, negations and lists of them", () => {
  const names = namesOf("TLS", "Tow bar", "a,b", "x=1", "v");
  const cases = {
    "1 -2": [1, -2],
    "1 -2 0": [1, -2],
    "TLS": [1],
    "!TLS 3": [-1, 3],
    "-Tow bar": [-2],
    "TLS=false, Tow bar": [-1, 2],
    'TLS -"Tow bar" "a,b"': [1, -2, 3],
    "a,b": [3],
    "x=1": [4],
    "x=1=0": [-4],
    "v TLS": [5, 1],
  };
  for (const [text, literals] of Object.entries(cases)) assert.deepEqual(literalsIn(text, names), literals, text);
  // Nothing is dropped that the user may have meant, and the 0 is then refused as a variable.
  assert.deepEqual(["v TLS 0", "TLS 0"].map((text) => literalsIn(text, names)), [[5, 1, 0], [1, 0]]);
  assert.throws(() => variablesIn("-TLS", names), /is a literal, not a variable/);
  assert.throws(() => literalsIn("TLS=2", names), /true or false/);
});

Deno.test("an unknown name gets the nearest, and a name that could mean two things is refused", () => {
  const names = namesOf(
    "CONFIG_USB",
    "CONFIG_USB_HID",
    "Radio",
    "twin",
    "twin",
    "A",
    "B",
    "A B",
    "-A",
    "1,2",
    "v 2",
    '"Radio"',
  );
  assert.throws(() => literalsIn("Radio usb", names), /named "usb"; nearest: CONFIG_USB, CONFIG_USB_HID/);
  assert.throws(() => literalsIn("-Raido", names), /named "Raido"; nearest: Radio/);
  assert.throws(() => literalsIn("twin", names), /given twice, to variables 4 and 5/);
  assert.equal(names.labelOf(5), "5");
  for (const text of ["A B", "-A", "1,2", "v 2", '"Radio"']) assert.throws(() => literalsIn(text, names), /two ways/);
  assert.deepEqual(literalsIn('"A B" "-A" -"A"', names), [8, 9, -6]);
  assert.throws(() => literalsIn("x", namesOf()), /the file has no names/);
});

Deno.test("a printed model reads back as itself, or is refused", () => {
  const name = fc.string({ unit: fc.constantFrom(...'ab1-!=, "\\\u001b'), minLength: 1, maxLength: 4 });
  let readBack = 0;
  const property = fc.property(fc.array(name, { minLength: 1, maxLength: 4 }), fc.nat(15), (list, signs) => {
    const names = namesOf(...list);
    const model = list.map((_, index) => signs >> index & 1 ? index + 1 : -index - 1);
    const words = model.map((literal) => `${literal < 0 ? "-" : ""}${asWord(names.labelOf(Math.abs(literal)))}`);
    try {
      assert.deepEqual(literalsIn(`v ${words.join(" ")} 0`, names), model);
      readBack++;
    } catch (error) {
      assert.match(error.message, /two ways|given twice/);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
  assert.ok(readBack > 2900);
});

Deno.test("a word or an integer takes a value, and its bits have names", async () => {
  const names = new Names(await namedIn("(declare-const w (_ BitVec 3)) (declare-const p Bool) (assert p)"));
  assert.deepEqual(literalsIn("w=#b110 p", names), [-1, 2, 3, 4]);
  assert.deepEqual(variablesIn("w[2] w", names), [3, 1, 2, 3]);
  assert.throws(() => literalsIn("w=8", names), /has 3 bits/);
  assert.throws(() => literalsIn("w", names), /as in w=5/);
});

Deno.test("a name is found in every normal form, and prints as the file has it", () => {
  const forms = ["NFC", "NFD", "NFKC", "NFKD"].map((form) => "Tür ﬁx".normalize(form));
  for (const written of forms) {
    const names = namesOf("other", written);
    for (const typed of forms) assert.deepEqual(literalsIn(`-${typed}`, names), [-2]);
    assert.equal(names.labelOf(2), written);
  }
  assert.deepEqual(literalsIn("x2 x²", namesOf("x²", "x2")), [2, 1]);
  assert.throws(() => literalsIn(forms[0], namesOf(forms[0], forms[1])), /given twice/);
});

Deno.test("in each format, a name that is not UTF-8 is refused with its encoding, and the others are found", async () => {
  const texts = [
    "c 1 Tür\nc 2 roof\np cnf 2 0\n",
    '* #variable= 2 #constraint= 1\n+1 "Tür" +1 roof >= 1 ;\n',
    "(declare-const |Tür| Bool) (declare-const roof Bool)",
  ];
  for (const text of texts) {
    const names = new Names(await namedIn(text, "latin1"));
    for (const ask of [() => names.labelOf(1), () => names.columns([1, 2]), () => literalsIn("Tür", names)]) {
      assert.throws(ask, /not in UTF-8, so the name of variable 1 cannot be read/);
    }
    assert.deepEqual([literalsIn("roof", names), names.labelOf(2)], [[2], "roof"]);
    for (const encoding of ["utf8", "utf16le"]) {
      assert.equal(new Names(await namedIn(text, encoding)).labelOf(1), "Tür");
    }
  }
});
