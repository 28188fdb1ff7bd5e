import assert from "node:assert/strict";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { parse } from "csv-parse/sync";
import { parseHTML } from "linkedom";
import { browserTest } from "../../dev/testing/browser.ts";
import { CampaignFolder, script } from "../../dev/testing/campaigns.ts";

const NAME = `=1+1,"<img src=x onerror=alert(1)>&amp;.cnf`;
const OUTPUT = "</small><script>alert(2)</script>";

async function reportedFolder() {
  const folder = new CampaignFolder({ [NAME]: "-3/2\n", "b.cnf": "10\n", "c.cnf": "9\n", "noise": OUTPUT });
  const sizes = script(`cat "$1"; cat "$1" > "$2/proof"`);
  sizes.command.push("{out}");
  const tools = { honest: sizes, liar: script("echo 9"), noisy: script("cat noise >&2; exit 1") };
  folder.specify({ name: "<b>bold</b>", tools, instances: ["*.cnf", { file: "b.cnf", expected: 10 }] });
  await folder.run();
  return folder;
}

Deno.test("file names and tool output stay text in the CSV and the page", async () => {
  using folder = await reportedFolder();
  const rows = parse(folder.read("out/results.csv"), { columns: true });
  assert.deepEqual([rows.length, rows[0].instance, rows[0].count], [9, `'${NAME}`, "-3/2"]);
  assert.equal(rows[2].message, `Exit code 1: ${OUTPUT}`);
  assert.equal(JSON.parse(folder.read("out/results.json")).runs[0].instance, NAME);
  const { document } = parseHTML(folder.read("out/report.html"));
  assert.deepEqual(["img", "script", "h1 b"].map((tag) => document.querySelectorAll(tag).length), [0, 1, 0]);
  assert.equal(document.querySelector("section h2").textContent, "Counts disagree on 2 instances");
  assert.equal(document.querySelector("#runs td").textContent, NAME);
});

browserTest("in Chromium the page loads nothing, draws its plots, sorts and filters", async (page) => {
  using folder = await reportedFolder();
  const address = pathToFileURL(join(folder.out, "report.html")).href;
  const events = [];
  for (const kind of ["dialog", "pageerror", "console"]) page.on(kind, (event) => events.push(`${kind} ${event}`));
  page.on("request", (request) => events.push(request.url()));
  await page.goto(address);
  const column = (number) => page.locator(`#runs tbody tr:visible td:nth-child(${number})`).allTextContents();
  assert.equal(await page.locator("svg:visible").count(), 5);
  assert.equal((await column(1))[0], NAME);
  await page.getByLabel("Filter").fill("honest");
  await page.locator("#runs").getByRole("button", { name: "Proof" }).click();
  assert.deepEqual(await column(4), ["9", "10", "-3/2"]);
  await page.locator("#runs").getByRole("button", { name: "Proof" }).click();
  assert.deepEqual(await column(4), ["-3/2", "10", "9"]);
  assert.deepEqual(events, [address]);

  await page.goto(pathToFileURL(join(folder.out, "cactus.svg")).href);
  assert.equal(await page.locator("parsererror").count(), 0);
  assert.match(await page.locator("svg").textContent(), /honest \(2\).*liar \(1\).*noisy \(0\)/s);
});
