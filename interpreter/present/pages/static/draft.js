// Tries the edit as it is typed. The page's address is the only place where the edit is kept.
"use strict";

const PAUSE_MS = 150;
const form = document.getElementById("edit");
const formula = document.getElementById("formula");
const trial = document.getElementById("trial");
const statusLine = document.getElementById("status");
const backdrop = document.createElement("pre");
backdrop.setAttribute("aria-hidden", "true");
formula.before(backdrop);

const query = () => new URLSearchParams(new FormData(form)).toString();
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
  document.getElementById("download").disabled = isFaulty;
  statusLine.textContent = outcome ?? trial.firstElementChild.dataset.outcome;
  trial.setAttribute("aria-busy", false);
}

function remember() {
  try {
    history.replaceState(null, "", `/draft?${query()}`);
  } catch {
    // Browsers limit how often an address may change. It is tried again after the pause.
  }
}

let timer;
let isAsking = false;

// One question at a time. An answer to anything but what is now typed is dropped, and the question put again.
async function ask() {
  remember();
  if (isAsking) return;
  isAsking = true;
  let asked, answer;
  do {
    asked = query();
    answer = await fetch(`/draft/result?${asked}`)
      .then((response) => (response.ok ? response.text() : null))
      .catch(() => null);
  } while (asked !== query());
  isAsking = false;
  clearTimeout(timer);
  trial.innerHTML = answer ?? "";
  settle(answer === null ? "The workbench gave no answer. Is it still running? Your edit is in this page’s address." : null);
}

form.addEventListener("input", () => {
  remember();
  underline([]);
  trial.setAttribute("aria-busy", true);
  statusLine.textContent = "Working…";
  clearTimeout(timer);
  timer = setTimeout(ask, PAUSE_MS);
});

// Enter in a field would otherwise press the first button, which downloads.
form.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && event.target.matches("input")) event.preventDefault();
});

trial.addEventListener("click", ({ target }) => {
  if (!target.matches("[data-line]")) return;
  const { line, start, width } = placeOf(target);
  const all = lines();
  const offset = (column) => [...all.slice(0, line), all[line]?.slice(0, column) ?? []].map((x) => x.join("")).join("\n").length;
  formula.focus();
  formula.setSelectionRange(offset(start), offset(start + width));
});

settle();
