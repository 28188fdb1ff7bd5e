/** Other counters' lines. Each count is worked out by hand from the rule of the tool that writes the line. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { bruteForce } from "../../../../dev/testing/problems.ts";
import { readInput } from "../../input.ts";

const FORMS = {
  plain: (text) => Buffer.from(text),
  "a mark and CRLF": (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}\r\n`),
  "CR and capitals": (text) => Buffer.from(text.replaceAll("\n", "\r").toUpperCase()),
  "wide blanks": (text) => Buffer.from(text.replaceAll(" ", " \t".repeat(150)).replace(/^|$/gm, "\t ")),
  "UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
};
const read = (text, options = {}, form = FORMS.plain) => readInput(form(text), { file: "f", ...options });
const count = async (...args) => `${bruteForce((await read(...args)).problem).count}`;
/** Six models of three variables, with more lines from line 2 on. */
const cnf = (lines, header = "p cnf 3 1") => `${header}\n${lines}\n1 2 0`;
const opb = (lines) => `* #variable= 3 #constraint= 1\n${lines}\n+1 x1 +1 x2 >= 1 ;`;

/** A file, its count, and its count under reading 1 where that is another. */
const READ = [
  [cnf("c MUST MUTIPLY BY 2**5"), "192", "6"],
  [cnf("c MUST SHIFT BY 3 0"), "48", "6"],
  [cnf("c p gweight 1/4 0"), "3/2", "6"],
  [cnf("cr 1 0\ncr 3 0"), "4", "6"],
  [cnf("cind 1 0"), "2", "6"],
  [cnf("cp show 1 2 0"), "3", "6"],
  [cnf("c weights 0.5 2 3 1/4 1 0"), "61/8", "6"],
  [cnf("c weights 2 1 1 1 1 1 0\nc p show 1 0"), "3", "2"],
  [cnf("c weights 0.25 0.75 1 1 1 1\nc p weight 1 0.25 0"), "5/2"],
  [cnf("c p show 1 2 0\nc ind 2 0"), "3"],
  [cnf("c ind 1 2 0\ncr 2 1 0\nvp 1 2 0"), "3"],
  [cnf("c p show 1 0\nc p optshow 1 2 0\nc p exist 3 0\nc p weight 3 1/3 0\nc red 1 2 3 0"), "2"],
  [cnf("c p semirings aspmc.semirings.probabilistic 0\nc p quantify 1 0\nc p auxilliary 0"), "6"],
  [cnf("c t wpmc\nc p show 1 0\nc p weight 1 2 0\nc p weight -1 3 0"), "5"],
  [cnf("c p weight 1 1 0"), "4"],
  [cnf("c p weight 1 0 0"), "2"],
  [cnf("w 1 0.25\nw 2 -1\nw 3 1"), "5/4"],
  [cnf("w 1 0.25\nc ind 1 0"), "1"],
  [cnf("w 1 0.25 0\nw -2 3 0", "p wcnf 3 1"), "4"],
  [cnf("vp 1 3 0", "p pcnf 3 1 2"), "4"],
  [cnf("vp 1 0", "p pcnf 3 1"), "2"],
  [cnf("vp 1 0\nw 1 0.5", "p pwcnf 3 1 1"), "3/2"],
  [cnf("1 2 3 <= 2\n-1 -1 3 >= 2", "p cnf+ 3 3"), "2"],
  [cnf("w 2*1 3*-2 1*3 <= 2", "p cnf+ 3 2"), "3"],
  [cnf("3 <= 0", "p cnf+ 3 2"), "3"],
  [opb("* xor x1 x2 1\n* xor ~x3 x1 0"), "2", "6"],
  [opb("* t pmc\n* p show 0"), "1"],
  [opb("+2 x1 ~x2 +1 x3 != 1"), "4"],
  [opb("+1 x1 +1 x2 \u2264 1 ;\n+1 x3 \u2265 1\n+1 x1 \u2260 1"), "1"],
  ["* #variable= 3 #constraint= 1\n+2 x9 +3 w +4 ~rope_2 <= 4 ;", "4"],
  ['#variable= 3 #constraint= 7\n"a; b" + x1 >= 1\nw -1 * "a; b" >= 0;', "4"],
];

Deno.test("each dialect has its tool's count, however the file is saved, and is no cause for doubt", async () => {
  for (const [text, expected] of READ) {
    for (const [name, form] of Object.entries(FORMS)) {
      assert.equal(await count(text, {}, form), expected, `${text} with ${name}`);
    }
    const { notes, doubts } = await read(text);
    assert.deepEqual([notes.filter((note) => !/factor|read as names/.test(note)), doubts], [[], []], text);
  }
});

Deno.test("reading 1 ignores later directives, refuses later headers, and otherwise gives the same problem", async () => {
  for (const [text, , earlier] of READ.filter(([text]) => !text.includes("\u2264"))) {
    if (earlier !== undefined) assert.equal(await count(text, { reading: 1 }), earlier, text);
    else if (/^(vp|p (?!cnf ))/m.test(text)) await assert.rejects(read(text, { reading: 1 }), { name: "InputError" });
    else assert.deepEqual((await read(text, { reading: 1 })).problem, (await read(text)).problem, text);
  }
});

/** A file, the line and the cause of its refusal, and its count under reading 1 where that has one. */
const REFUSED = [
  [cnf("c max 1 0\nc ind 2 0"), 2, /Max#SAT/, "2"],
  [cnf("c dep 1 0 2 0"), 2, /dependency/, "6"],
  [cnf("c p distribution 0.9 0.1"), 2, /distributions/, "6"],
  [cnf("c p semirings aspmc.semirings.maxtimes 0"), 2, /best model.*semiring/, "6"],
  [cnf("c p semirings aspmc.semirings.idempotent 0"), 2, /another semiring/, "6"],
  [cnf("c p semirings aspmc.semirings.probabilistic aspmc.semirings.two_nat 0"), 2, /several semirings/, "6"],
  [cnf("c p quantify 1 0\nc p quantify 2 0"), 3, /several semirings/, "6"],
  [cnf("c p transform lambda x : x 0"), 2, /several semirings/, "6"],
  [cnf("c p complex 1 0.5 0.25 0"), 2, /complex weights/, "6"],
  [cnf("c t amc-complex"), 2, /complex weights/],
  ...["0.5 0.25 0", "1 0 0", "1/2+4i 0", "0.5 + 4i 0"].map((w) => [cnf(`c p weight 1 ${w}`), 2, /complex weights/]),
  ...["0.2;0.2", "(0.2,1)"].map((weight) => [cnf(`c p weight 1 ${weight} 0`), 2, /several weights/]),
  [cnf("c p weight 1 1/2*x0+2 0"), 2, /polynomial/],
  [cnf("c p weight 1 0"), 2, /may be the weight of literal 1 or the end/, "2"],
  [cnf("c MUST DIVIDE BY 2 0"), 2, /unknown change to the count/, "6"],
  [cnf("c MUST SHIFT BY 1 0\nc p gweight 2 0"), 3, /already a factor/, "6"],
  [cnf("c MUST SHIFT BY 1 0\nc p weight 3 0.5 0"), 2, /shift belongs to a file without weights/, "3"],
  [cnf("c weights 1 2 3 4"), 2, /4 weights, but needs two for each of 3/, "6"],
  [cnf("c weights 1 1 1 1 1 1\nc weights 1 1 1 1 1 1"), 3, /already a list/, "6"],
  [cnf("c weights 1 1 1 1 0.5 1\nc p weight 3 0.5 0"), 2, /differ on literal -3/, "3"],
  [cnf("c p show 1 0\nc ind 3 0"), 2, /variable 3 is in a projection of another spelling/, "4"],
  [cnf("c ind 1 3 0\ncr 1 0"), 3, /another spelling/, "4"],
  [cnf("c p show"), 2, /lists nothing/, "1"],
  [cnf("c p show 1\n3 0"), 2, /the list may go on/, "2"],
  [cnf("c p exist 3 0"), 2, /variable 3, but it is counted/, "6"],
  [cnf("c p show 1 0\nc p optshow 1 2 0\nc p weight 2 0.5 0"), 3, /hidden and has a weight/, "2"],
  [cnf("w 1 0.25\nw 3 -1"), 2, /no w line for variable 2;.*--default-weight 1\/2 or --default-weight 1$/, "5/2"],
  [cnf("w -1 0.25\nc ind 1 0"), 2, /literal 1 has no weight/, "1"],
  [cnf("w 1 -1\nw -1 3\nc ind 1 0"), 2, /this -1 may be a weight/, "2"],
  [cnf("w 1 -1", "p wcnf 3 1"), 2, /this -1 may be a weight/],
  [cnf("9 1 0", "p wcnf 3 2"), 1, /without w lines marks a MaxSAT file/],
  [cnf("w 1 0.5", "p wcnf 3 1 9"), 1, /with a top weight marks a MaxSAT file/],
  [cnf("w 1 0.5\np cnf 3 1", "p wcnf 3 1"), 3, /differs from the one on line 1/],
  [cnf("", "p pcnf 3 1 1"), 1, /no vp line/],
  [cnf("vp 1 0", "p pcnf 3 1 2"), 1, /2 shown variables, but the file has 1.*--ignore-header/],
  [cnf("", "p wcnf+ 3 1"), 1, /MaxSAT/],
  [cnf("", "p dnf 3 1"), 1, /disjunctive/],
  [cnf("", "p knf 3 1"), 1, /KNF/],
  ...Object.entries({ a: /QBF/, e: /QBF/, r: /stochastic/, h: /MaxSAT/, b: /BNN/, k: /KNF/ }).map((
    [word, cause],
  ) => [cnf(`${word} 1 0`), 2, cause]),
  [cnf("1 2 <= 1"), 2, /needs the header "p cnf\+"/],
  [cnf("w 2*1 <= 1"), 2, /needs the header "p cnf\+"/],
  ...["1 2 = 1", "1 2 > 1"].map((line) => [cnf(line, "p cnf+ 3 2"), 2, /"<=" or ">="/]),
  ...["1\n2 <= 1", "x 1 2 <= 1", "1 2 0 <= 1"].map((line) => [cnf(line, "p cnf+ 3 2"), 2, /closing 0/]),
  [cnf("1 2 <= 1 0", "p cnf+ 3 2"), 2, /expected the end of the line/],
  [opb("* ind 0"), 2, /empty projection/, "1"],
  [opb("* w 1 1"), 2, /literal -1 has no weight/, "4"],
  [opb("* xor x1 x2"), 2, /the parity 0 or 1/, "6"],
  [opb("* xor x1 x2 1 0"), 2, /the end of the line/, "6"],
  [opb("* xor 1 2 1"), 2, /a literal such as x1/, "6"],
  [opb("preserved: x1 ;"), 2, /preserved/],
  [opb("x3 ==> +1 x1 >= 1 ;"), 2, /reified/],
  [opb("+1 a >= 1 ;\n* w 1 0.5"), 3, /need variables x1, x2, \.\.\., not names/],
  [opb("+1 a >= 1 ;\nw x1 0.5"), 3, /not names/],
  [opb("+1 a +1 b >= 1 ;"), 1, /names 4 variables/],
  [opb("a+b >= 1 ;"), 2, /a part of the name/],
  [opb('"a >= 1 ;'), 2, /quote is not closed/],
  ["#variable= 3 #constraint= 1\nx1 + x2 >= 1", 1, /names 2 variables/],
  ["* no header\na + b >= 1 ;", 1, /there is no header/],
];

Deno.test("what counters read differently, or what is no count, is refused by name", async () => {
  for (const [text, line, cause, earlier] of REFUSED) {
    for (const [name, form] of Object.entries(FORMS)) {
      const message = new RegExp(`^f:${line}: .*(${cause.source})`);
      await assert.rejects(read(text, {}, form), { name: "InputError", message }, `${text} with ${name}`);
    }
    if (earlier !== undefined) assert.equal(await count(text, { reading: 1 }), earlier, text);
  }
});

Deno.test("lines that the type does not announce are refused where they would change the count", async () => {
  // A type, more lines, the type that announces them, and the counts with and without those lines.
  for (
    const [stated, lines, wider, applied, ignored] of [
      ["mc", "c ind 1 0", "pmc", "2", "6"],
      ["wmc", "c p show 1 0", "pwmc", "2", "6"],
      ["mc", "c p weight 1 0.25 0", "wmc", "5/2", "6"],
      ["mc", "c weights 2 1 1 1 1 1", "wmc", "10", "6"],
      ["mc", "c MUST MULTIPLY BY 1/4", "wmc", "3/2", "6"],
      ["pmc\nc p show 1 0", "c p weight 1 0.25 0", "pwmc\nc p show 1 0", "1", "2"],
    ]
  ) {
    for (const form of Object.values(FORMS)) {
      const message = RegExp(`^f:2: .* either change the type to ${wider.split("\n")[0]}, or delete the .* line [34]`);
      await assert.rejects(read(cnf(`c t ${stated}\n${lines}`), {}, form), { name: "InputError", message });
    }
    assert.deepEqual([await count(cnf(`c t ${wider}\n${lines}`)), await count(cnf(`c t ${stated}`))], [
      applied,
      ignored,
    ]);
    assert.equal(await count(cnf(`c t ${stated}\n${lines}`), { reading: 2 }), applied);
  }
  await assert.rejects(read(opb("* t mc\n* p show x1 0")), /does not announce the projection/);
  for (
    const lines of [
      "mc\nc ind 1 2 3 0",
      "mc\nc p weight 1 1 0\nc p weight -1 1 0",
      "pmc\nc ind 1 0\nc p weight 2 0.5 0",
    ]
  ) {
    assert.equal((await read(cnf(`c t ${lines}`))).problem.type, lines.split("\n")[0]);
  }
});

Deno.test("the flags that the refusals name lead to the probability of a network in Cachet's form", async () => {
  // As in its published grids, the header counts clauses and a variable that are left out. P(2) = 0.25 * 0.5.
  const text = "p cnf 4 9\nw\t1\t0.25 \nw\t2\t-1 \nw\t4\t0.5 \n-1 -4 2 0 \n1 -2 0 \n4 -2 0 \n2 0";
  await assert.rejects(read(text), /--ignore-header/);
  await assert.rejects(read(text, { ignoreHeader: true }), /--default-weight 1\/2/);
  for (const [defaultWeight, expected] of [["1/2", "1/8"], ["1", "1/4"]]) {
    const options = { ignoreHeader: true, defaultWeight };
    assert.equal(await count(text, options), expected);
    assert.match((await read(text, options)).trusted.at(-1), RegExp(`default weight ${defaultWeight} for variable 3,`));
    assert.equal(await count(text, { ...options, reading: 1 }), "1/4");
  }
});

Deno.test("the default weight bears on Cachet's form alone, and on a bounded number of variables", async () => {
  const options = { defaultWeight: "1/2" };
  for (const text of [cnf("c p weight 1 0.5 0"), cnf("w 1 0.5", "p wcnf 3 1"), opb("* w 1 0.5"), cnf("")]) {
    assert.deepEqual(await read(text, options), await read(text));
  }
  await assert.rejects(
    read("p cnf 2000000 0\nw 1 0.5", options),
    /^LimitError: f:2: .* 200005 variables that weigh 1\/2/,
  );
});

Deno.test("an unknown problem line is a comment, with a note, a warning and a doubt", async () => {
  for (const line of ["c p shown 1 0", "C P WIEGHT -1 0.5 0", "c p 1 0", "cp novel", "c p optshow all"]) {
    const { problem, notes, doubts, warnings } = await read(cnf(line));
    const text = line.replace(/^c ?/i, "");
    assert.equal(`${bruteForce(problem).count}`, "6");
    assert.deepEqual(notes, [`the count ignores problem lines that are unknown: "${text}" on line 2`]);
    assert.deepEqual(doubts, [`f:2: "${text}" is no known directive, so it is ignored as a comment`]);
    assert.deepEqual(warnings, doubts);
  }
  assert.equal((await read(opb("* p shwo x1 0"))).doubts.length, 1);
});

Deno.test("a comment that looks like a directive is named in a note, and is no doubt", async () => {
  const lines = ["c keep 1 2 0", "c scale 2.5", "c sampling_set: 1 2", "c pshow 1 0", "c ind: 1 0", "c ind vars 1 2"];
  lines.push(
    "c weight 1 .5",
    "c MUST MULTIPLY 4",
    "c r 1 2 0",
    "cr 1 2 three",
    "c t maxsat",
    "c max 3",
    "c max 3 5",
    "c weights 3",
    "c w 1 0.3",
  );
  const others = [
    "* weights 2 3 4",
    "* max x1 ~x2",
    "* w tent 0.3",
    "* xor a b 1",
    "* xor x1 and x2 below",
    "* ind tent rope 0",
  ];
  for (const text of [...lines.map((line) => cnf(line)), ...others.map(opb)]) {
    const { problem, notes, doubts } = await read(text);
    assert.deepEqual([`${bruteForce(problem).count}`, doubts], ["6", []], text);
    assert.match(notes.join(), /^the count ignores comments that look like directives: ".*" on line 2$/, text);
  }
  assert.match((await read("p cnf 1 0\nc p weight 1 1 0\nc p weight -1 -1 0")).notes[0], /may be labels/);
  assert.match((await read(opb("+1 xx2 >= 1 ;"))).notes[0], /read as names/);
});

Deno.test("notes and doubts stay short and printable, however many and long the lines are", async () => {
  const { notes, doubts } = await read(cnf(`c p \x1b[2J${"y".repeat(9999)}\nc keep ${"1 ".repeat(9999)}\n`.repeat(50)));
  assert.deepEqual([notes.length, doubts.length], [2, 3]);
  for (const note of notes) assert.match(note, /^[ -~]{1,300}, and 47 more$/);
});

Deno.test("names of variables and prose stay silent comments", async () => {
  const lines = ["c 1 root", "c 2 max 1 0", "c state_2 17", "c time: 0.5", "c p cnf 9 9", "c p\nc 1", "comment", "c"];
  lines.push("c max clause length 3", "c weights are uniform", "c MUST be sorted", "c ind set instance", "c t = 3");
  lines.push("c r https://example.org", "c Gate #1: or (OR2_0): out = 5, in = 1 2", "c random seed = 14", "created");
  const others = ["* ind set instance", "* w 3 items", "* xor of two bits", "* x1..1 : C101", "* #binary= 3", "*"];
  for (const text of [...lines.map((line) => cnf(line)), ...others.map(opb)]) {
    const { problem, notes, doubts, warnings } = await read(text);
    assert.deepEqual([`${bruteForce(problem).count}`, notes, doubts, warnings], ["6", [], [], []], text);
  }
});
