/** The style and the script that every report carries inline. */

export const STYLE = `
body { font: 15px/1.5 system-ui, sans-serif; color: #24292f; background: #f6f8fa; margin: 0; }
main { max-width: 1140px; margin: 0 auto; padding: 24px 16px 48px; }
h1 { font-size: 28px; margin: 0; }
h2 { font-size: 18px; margin: 0; }
p { margin: 2px 0 12px; color: #57606a; }
section { background: white; border: 1px solid #d8dee4; border-radius: 8px; padding: 16px 20px; margin-top: 16px; }
section.good { border-left: 5px solid #2f9e6e; }
section.warning { border-left: 5px solid #e8890c; }
section.bad { border-left: 5px solid #d6455d; }
section > p:last-child { margin-bottom: 0; }
.plots { display: flex; flex-wrap: wrap; gap: 16px 24px; align-items: start; }
.scroll { overflow: auto; max-height: 75vh; }
table { border-collapse: collapse; width: 100%; font-size: 13.5px; font-variant-numeric: tabular-nums; }
th, td { padding: 5px 8px; text-align: left; vertical-align: top; border-bottom: 1px solid #eaeef2; }
th { position: sticky; top: 0; background: #f6f8fa; white-space: nowrap; }
td { overflow-wrap: break-word; max-width: 32em; }
#setup td { max-width: none; }
h2 + .scroll { margin-top: 10px; }
tbody tr:hover { background: #f6f8fa; }
th.number, td[data-value] { text-align: right; white-space: nowrap; }
th button { all: unset; cursor: pointer; }
th button:focus-visible { outline: 2px solid #3b6fd4; }
th[aria-sort=ascending] button::after { content: " ▲"; }
th[aria-sort=descending] button::after { content: " ▼"; }
input { font: inherit; padding: 4px 10px; margin: 6px 0 10px; width: 20em; max-width: 90%; }
input { border: 1px solid #d8dee4; border-radius: 6px; }
small { color: #57606a; }
code { font-size: 12px; white-space: pre-wrap; overflow-wrap: anywhere; }
.tool { white-space: nowrap; margin-right: 10px; }
.status { padding: 1px 8px; border-radius: 10px; white-space: nowrap; background: #ffe0e3; color: #a01830; }
.status.certified { background: #d9f5e5; color: #14613f; }
.status.uncertified { background: #e2ecff; color: #23499a; }
.status.limit { background: #eaeef2; color: #424a53; }
.status.outside, .status.disputed, .status.doubted { background: #fff0d4; color: #7a4a00; }
`;

export const SCRIPT = `
const collator = new Intl.Collator("en", { numeric: true });
for (const head of document.querySelectorAll("th")) head.addEventListener("click", () => {
  const sign = head.ariaSort === "ascending" ? -1 : 1;
  for (const other of head.parentNode.cells) other.ariaSort = null;
  head.ariaSort = sign > 0 ? "ascending" : "descending";
  const body = head.closest("table").tBodies[0];
  const keyed = [...body.rows].map((row) => {
    const cell = row.cells[head.cellIndex];
    return { row, key: cell.dataset.value ?? cell.textContent };
  });
  const compare = head.className === "number" ? (a, b) => a - b : collator.compare;
  keyed.sort((a, b) => (a.key === "") - (b.key === "") || sign * compare(a.key, b.key));
  body.replaceChildren(...keyed.map(({ row }) => row));
});
document.querySelector("#filter").addEventListener("input", ({ target }) => {
  const words = target.value.toLowerCase().split(" ");
  for (const row of document.querySelector("#runs").tBodies[0].rows) {
    const text = [...row.cells].map((cell) => cell.textContent).join(" ").toLowerCase();
    row.hidden = !words.every((word) => text.includes(word));
  }
});
`;
