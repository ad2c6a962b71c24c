// Tries the edit as it is typed. The page's address is the only place where the edit is kept.
"use strict";

const PAUSE_MS = 150;
const MOST_CHARACTERS = 250_000;
const form = document.getElementById("edit");
const formula = document.getElementById("formula");
const trial = document.getElementById("trial");
const statusLine = document.getElementById("status");
const backdrop = document.createElement("pre");
backdrop.setAttribute("aria-hidden", "true");
formula.before(backdrop);

// The fields of the tools that add to a draft are no part of it.
const isKept = (field) => field.name && !field.matches("button, .tools *, #trial *");
const query = () => new URLSearchParams([...form.elements].filter(isKept).map((x) => [x.name, x.value])).toString();
// The server counts lines and columns from 1, in whole characters.
const lines = () => formula.value.split("\n").map((line) => Array.from(line));
const placeOf = ({ dataset }) => ({ line: dataset.line - 1, start: dataset.column - 1, width: +dataset.width || 1 });

function underline(places) {
  backdrop.replaceChildren(
    ...lines().map((characters, line) => {
      const row = document.createElement("span");
      let done = 0;
      for (const { start, width } of places.filter((p) => p.line === line).sort((a, b) => a.start - b.start)) {
        if (start < done) continue;
        const mark = document.createElement("mark");
        mark.textContent = characters.slice(start, start + width).join("");
        row.append(characters.slice(done, start).join(""), mark);
        done = start + width;
      }
      row.append(characters.slice(done).join(""));
      return row;
    }),
  );
}

function settle(outcome) {
  underline(Array.from(trial.querySelectorAll("[data-line]"), placeOf));
  const isFaulty = trial.querySelector("[data-faulty]") !== null;
  formula.setAttribute("aria-invalid", isFaulty);
  for (const button of form.querySelectorAll("[data-needs-sound]")) button.disabled = isFaulty;
  statusLine.textContent = outcome ?? trial.firstElementChild.dataset.outcome;
  trial.dispatchEvent(new Event("settled"));
  trial.setAttribute("aria-busy", false);
}

function remember() {
  try {
    history.replaceState(null, "", `${form.getAttribute("action")}?${query()}`);
  } catch {
    // Browsers limit how often an address may change. It is tried again after the pause.
  }
}

function whyUnanswered(asked, status) {
  if (asked.length > MOST_CHARACTERS) return "This is too long for an address. Copy it into a file, and use the command line.";
  if (status === 503) return "The rules or facts have changed, and cannot be read. Reload this page to see why.";
  return "The workbench gave no answer. Is it still running? Your edit is in this page’s address.";
}

let timer;
let isAsking = false;

// One question at a time. An answer to anything but what is now typed is dropped, and the question put again.
async function ask() {
  remember();
  if (isAsking) return;
  isAsking = true;
  let asked, answer, status;
  do {
    asked = query();
    status = 0;
    answer = await fetch(`${form.dataset.result}?${asked}`)
      .then((response) => ((status = response.status) === 200 ? response.text() : null))
      .catch(() => null);
  } while (asked !== query());
  isAsking = false;
  clearTimeout(timer);
  trial.innerHTML = answer ?? "";
  settle(answer === null ? whyUnanswered(asked, status) : null);
}

form.addEventListener("input", ({ target }) => {
  if (!isKept(target)) return;
  remember();
  underline([]);
  trial.setAttribute("aria-busy", true);
  statusLine.textContent = "Working…";
  clearTimeout(timer);
  timer = setTimeout(ask, PAUSE_MS);
});

// Enter in a field would otherwise press the form's first button, and not the one beside the field.
document.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !event.target.matches("input:not([type=file])")) return;
  event.preventDefault();
  event.target.closest("[data-enters]")?.querySelector("button").click();
});

// A file is read here in the browser, so the server is never given a path.
async function textOf(file) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const marked = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.slice(0, 2).join()];
  return new TextDecoder(marked ?? "utf-8", { fatal: true }).decode(bytes);
}

form.addEventListener("change", async ({ target }) => {
  if (!target.dataset.opens || !target.files.length) return;
  const [file] = target.files;
  const field = document.getElementById(target.dataset.opens);
  try {
    const text = await textOf(file);
    // Back then leads to the draft that this one replaces.
    history.pushState(null, "");
    field.value = text;
    field.dispatchEvent(new Event("input", { bubbles: true }));
  } catch {
    statusLine.textContent = `${file.name} was not opened, as it is not UTF-8 text. Save it again as UTF-8.`;
  }
  target.value = "";
});

addEventListener("popstate", () => location.hash || location.reload());

document.addEventListener("click", ({ target }) => target.matches("[data-line]") && select(placeOf(target)));

function select({ line, start, width }) {
  const all = lines();
  const offset = (column) => [...all.slice(0, line), all[line]?.slice(0, column) ?? []].map((x) => x.join("")).join("\n").length;
  formula.focus({ preventScroll: true });
  formula.setSelectionRange(offset(start), offset(start + width));
  backdrop.children[line]?.scrollIntoView({ block: "center" });
}

settle();
const added = location.hash.match(/^#line-(\d+)$/);
if (added) select({ line: added[1] - 1, start: Infinity, width: 0 });
