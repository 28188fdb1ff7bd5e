/** The markup of a check, from its start to its end. */
import { type Content, type Markup, markup } from "../../campaign/report/html.ts";
import type { Answer } from "../../orchestrator/request/result.ts";
import type { Step } from "../messages.ts";

export interface Check {
  steps: readonly Step[];
  /** One for each step that is accepted. */
  readonly outcomes: string[];
  /** The name of the formula that the certificate must be about. */
  readonly formula?: string;
  answer?: Answer;
  remarks: readonly string[];
}

const LISTED_FILES = 4;
/** A longer count gets a decimal before it. */
const READABLE_DIGITS = 20;
const ALWAYS_TRUSTED = "This page, with the checker and the libraries in it, and this browser.";
const FAILURES: Readonly<Record<string, string>> = {
  "rejected": "Rejected",
  "invalid-input": "Not checked",
  "limit": "Not checked: a limit was reached",
  "failed": "Not checked: the check failed",
};

/** Without the marks that would turn the page's own text around. */
function plain(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}]/gu, "\uFFFD");
}

function list(title: string, texts: readonly string[]): Content {
  return texts.length > 0 && markup`<h3>${title}</h3><ul>${texts.map((text) => markup`<li>${plain(text)}</li>`)}</ul>`;
}

function chain({ steps, outcomes, answer }: Check): Content {
  const rows = steps.map(({ title, files }, index) => {
    const current = answer === undefined ? "checking" : answer.status === "rejected" ? "rejected" : "unchecked";
    const state = index < outcomes.length ? "accepted" : index === outcomes.length ? current : "unchecked";
    const more = files.length > LISTED_FILES && ` and ${files.length - LISTED_FILES} more`;
    const detail = state === "rejected" ? plain(answer!.message!) : outcomes[index];
    return markup`<li><span class="state ${state}">${state}</span>
      <div><b>${title}</b> <small>${files.slice(0, LISTED_FILES).join(", ")}${more}</small><p>${detail}</p></div></li>`;
  });
  return rows.length > 0 && markup`<section><h2>The chain</h2><ol id="chain">${rows}</ol></section>`;
}

function countOf({ count, decimal, guarantee, interval, type, satisfiable, reduced }: Answer): Markup {
  if (count === undefined) {
    return markup`<p>The checker accepted a reduction to ${reduced!.variables} variables and ${
      reduced!.clauses
    } clauses.</p>`;
  }
  const claim = typeof guarantee === "object" &&
    markup`<p>The true count is from <code>${interval![0]}</code> to <code>${interval![1]}</code>${
      guarantee.delta > 0 ? " with probability at least 1 − δ" : ""
    } (ε = ${guarantee.epsilon}, δ = ${guarantee.delta}).</p>`;
  const isLong = count.length > READABLE_DIGITS;
  return markup`${(isLong || count.includes("/")) && markup`<p class="figure">${decimal} <small>rounded</small></p>`}
    <p id="count" class="${isLong ? "digits" : "figure"}">${count}</p>${claim}
    <p>Type ${type}; ${satisfiable ? "satisfiable" : "unsatisfiable"}.</p>`;
}

function verdict(answer: Answer, { formula, remarks }: Check): Markup {
  const { status, message, count, guarantee, doubts = [], trusted = [], inputSha256 } = answer;
  if (status !== "certified") {
    return markup`<section id="verdict" class="bad"><h2>${FAILURES[status]}</h2><p>${plain(message!)}</p></section>`;
  }
  const title = count === undefined ? "No count" : guarantee === "exact" ? "Certified count" : "Certified estimate";
  const about = formula === undefined
    ? "That is the folder's own copy of the input. Add your formula to compare the two."
    : `That is ${plain(formula)}, byte for byte.`;
  return markup`<section id="verdict" class="${count === undefined || doubts.length > 0 ? "warning" : "good"}">
    <h2>${title}${doubts.length > 0 && ", with doubts"}</h2>${countOf(answer)}
    ${list("Doubts", doubts.map(({ text }) => text))}
    <h3>The input's SHA-256</h3><p><code id="sha256">${inputSha256}</code><br>${about}</p>
    ${list("Trusted", [ALWAYS_TRUSTED, ...trusted])}${list("How the input was read", remarks)}</section>`;
}

export function viewOf(check: Check): Markup {
  return markup`${check.answer && verdict(check.answer, check)}${chain(check)}`;
}
