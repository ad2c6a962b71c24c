// Keeps the draft and tries it as it is typed. It is kept in the project or, without one, in the page's address.
"use strict";

const PAUSE_MS = 250;
const PATIENCE_MS = 5_000;
const MOST_CHARACTERS = 250_000;
const [desk, trial, points, saving, copy] = ["edit", "trial", "points", "saving", "copy"].map((id) => document.getElementById(id));
const statusLine = desk.querySelector("#status span");
const saves = "saves" in desk.dataset;
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const kept = (name) => desk.querySelector(`[data-kept][name=${name}]`);
const editors = all(".editor textarea");
// Only a field that differs from this is sent, so the rest of the YAML stays as its author wrote it.
const asServed = (field) => (field.matches("textarea") ? field.defaultValue : field.value);
const opened = new Map(all("[data-path]").map((field) => [field, asServed(field)]));

function state() {
  const edits = [...opened].filter(([field, value]) => field.value !== value).map(([field]) => [field.dataset.path, field.value]);
  const fields = [...all("[data-kept]").map((field) => [field.name, field.value]), ["edits", edits.length ? JSON.stringify(edits) : ""]];
  return new URLSearchParams(fields.filter(([, value]) => value));
}

function query() {
  const [draft, view] = [kept("draft").value, kept("view").value];
  return draft ? new URLSearchParams({ draft, ...(view && { view }) }) : state();
}

// Errors

// The server counts lines and columns from 1, in whole characters.
const linesOf = (field) => field.value.split("\n").map((line) => Array.from(line));
const placeOf = ({ dataset }) => ({ line: dataset.line - 1, start: dataset.column - 1, width: +dataset.width || 1 });

function underline(field, places) {
  field.previousElementSibling.replaceChildren(
    ...linesOf(field).map((characters, line) => {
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

function select(field, { line, start, width }) {
  const lines = linesOf(field);
  const offset = (column) => [...lines.slice(0, line), lines[line]?.slice(0, column) ?? []].map((x) => x.join("")).join("\n").length;
  field.focus({ preventScroll: true });
  field.setSelectionRange(offset(start), offset(start + width));
  field.previousElementSibling.children[line]?.scrollIntoView({ block: "center" });
}

// The innermost field or card that holds the part of the draft with this path.
function partAt(path) {
  const depth = (part) => JSON.parse(part.dataset.at).length;
  const holding = all("[data-at]").filter((part) => JSON.parse(part.dataset.at).every((key, at) => key === path[at]));
  return holding.sort((a, b) => depth(b) - depth(a))[0];
}

function settle(outcome) {
  for (const old of all("[data-for]", desk)) old.remove();
  for (const error of all("[data-for]", trial)) {
    const part = partAt(JSON.parse(error.dataset.for));
    part.matches("h2") ? part.after(error) : part.append(error);
    error.closest("details")?.setAttribute("open", "");
  }
  for (const field of all(".field :is(input, textarea, select)")) {
    const part = field.closest(".field");
    field.setAttribute("aria-invalid", part.querySelector("[data-for]") !== null);
    if (editors.includes(field)) underline(field, all("[data-line]", part).map(placeOf));
  }
  // The checklist is left alone unless it has changed, as someone may be typing a reason in it.
  const listed = trial.querySelector("[data-points]");
  listed?.remove();
  if (listed?.innerHTML !== points.shown) {
    points.shown = listed?.innerHTML;
    points.replaceChildren(...(listed?.childNodes ?? []));
  }
  for (const button of all("[data-needs-sound]")) button.disabled = trial.querySelector("[data-faulty]") !== null;
  statusLine.textContent = outcome ?? trial.firstElementChild.dataset.outcome;
  trial.dispatchEvent(new Event("settled"));
  trial.setAttribute("aria-busy", false);
}

// Saving and trying

const NO_ANSWER = "The workbench gave no answer. Is it still running?";
let isUnsaved = "unsaved" in desk.dataset;
let lastSave = Promise.resolve(true);
let lastAnswer = Promise.resolve();
let turn = 0;
let timer;

async function reasonIn(response) {
  if (!response) return NO_ANSWER;
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  return page.querySelector("[role=alert]")?.textContent.replace(/\s+/g, " ").replace(" Hint:", ". Hint:") ?? NO_ANSWER;
}

function isTooLong(given) {
  if (String(given).length < MOST_CHARACTERS) return false;
  showNothing("This is too long for an address, so it is neither kept nor tried. Open a project for it.");
  return true;
}

function remember(given = query()) {
  try {
    history.replaceState(null, "", `/draft/edit?${given}`);
  } catch {
    // Browsers limit how often an address may change. It is tried again after the next pause.
  }
}

async function post() {
  if (!saves || !isUnsaved) return true;
  isUnsaved = false;
  const response = await fetch("/draft/keep", { method: "POST", body: state() }).catch(() => null);
  saving.classList.toggle("failed", !response?.ok);
  copy.hidden = response?.status !== 409;
  if (!response?.ok) {
    isUnsaved = true;
    saving.textContent = `Not saved. ${await reasonIn(response)}`;
    return false;
  }
  const { draft, version } = await response.json();
  kept("draft").value = draft;
  kept("version").value = version;
  if (!isUnsaved) saving.textContent = `Saved as ${draft}.`;
  remember();
  return true;
}

// One at a time, as each needs the version that the last one made.
let savesUnderWay = 0;
function save() {
  savesUnderWay++;
  return (lastSave = lastSave.then(post).finally(() => savesUnderWay--));
}

function showNothing(why) {
  trial.replaceChildren();
  settle(why);
}

// Work that is out of date is stopped only if it is slow, as the next question would need a fresh process.
async function fetched(address, isWanted) {
  const control = new AbortController();
  const watch = setInterval(() => isWanted() || control.abort(), PATIENCE_MS);
  try {
    const response = await fetch(address, { signal: control.signal });
    return { status: response.status, text: response.ok ? await response.text() : await reasonIn(response) };
  } catch {
    return { text: NO_ANSWER };
  } finally {
    clearInterval(watch);
  }
}

// One question at a time. An answer to anything but what is now typed is dropped.
async function ask() {
  const own = ++turn;
  const isWanted = () => own === turn;
  if (!(await save())) return showNothing("Not tried.");
  const [before, given] = [location.search.slice(1), query()];
  if (isTooLong(given)) return;
  remember();
  const answer = await (lastAnswer = lastAnswer.then(() => isWanted() && fetched(`/draft/edit/result?${given}`, isWanted)));
  if (!isWanted()) return;
  if (answer.status === 400) remember(before);
  if (answer.status !== 200) return showNothing(answer.text);
  trial.innerHTML = answer.text;
  settle();
}

desk.addEventListener("input", ({ target }) => {
  if (!target.matches("[data-kept], [data-path]")) return;
  isUnsaved = true;
  turn++;
  if (saves) saving.textContent = "Saving…";
  if (editors.includes(target)) underline(target, []);
  trial.setAttribute("aria-busy", true);
  statusLine.textContent = "Working…";
  clearTimeout(timer);
  timer = setTimeout(ask, PAUSE_MS);
});

addEventListener("beforeunload", (event) => saves && (isUnsaved || savesUnderWay) && event.preventDefault());
// Going back must show the draft as it now is.
addEventListener("pageshow", ({ persisted }) => persisted && location.reload());

// Buttons

desk.addEventListener("submit", async (event) => {
  event.preventDefault();
  const fields = new FormData(event.target, event.submitter);
  if (event.target.querySelector("[name=change]") && fields.get("change") !== "renumber") fields.delete("number");
  if (!(await save()) || (!saves && isTooLong(state()))) return;
  const form = Object.assign(document.createElement("form"), { method: saves ? "post" : "get", action: event.target.dataset.tool || "/draft/change" });
  for (const [name, value] of [...state(), ...fields]) form.append(Object.assign(document.createElement("input"), { type: "hidden", name, value }));
  document.body.appendChild(form).submit();
});

desk.addEventListener("keydown", ({ key, target }) => key === "Enter" && target.name === "values" && target.closest(".controls").querySelector("button").click());

document.addEventListener("click", async ({ target }) => {
  if (target.matches("[data-line]")) select(target.closest(".field").querySelector("textarea"), placeOf(target));
  if (target === copy) {
    kept("draft").value = "";
    ask();
  }
  if (target.dataset.go && (await save()) && !isTooLong(query())) {
    const given = query();
    if ("view" in target.dataset) given.set("view", target.dataset.view);
    location.assign(`${target.dataset.go}?${given}`);
  }
});

for (const field of editors) {
  field.before(document.createElement("pre"));
  field.previousElementSibling.setAttribute("aria-hidden", "true");
}
const isDeferred = trial.querySelector("[data-deferred]") !== null;
settle();
// After a button has changed the draft, the address names the part that it changed.
if (location.hash.startsWith("#%5B")) {
  const part = partAt(JSON.parse(decodeURIComponent(location.hash.slice(1))));
  const next = part.matches("h2") ? points.querySelector("details[open] [name=reason]") : part.querySelector(".editor textarea");
  (next ?? part).scrollIntoView({ block: "center" });
  next?.focus({ preventScroll: true });
}
// Someone may have typed before this script had loaded.
const typedEarly = all("textarea:is([data-kept], [data-path])").find((field) => field.value !== field.defaultValue);
if (typedEarly) typedEarly.dispatchEvent(new Event("input", { bubbles: true }));
else if (isDeferred || isUnsaved) ask();
