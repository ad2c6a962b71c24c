// Completes the names in a formula, and says what the one at the caret means. It follows draft.js.
"use strict";

const MOST_OFFERED = 7;
const meaning = document.getElementById("meaning");
const isYaml = kept("view").value === "yaml";
const standing = JSON.parse(desk.dataset.names);
const menu = Object.assign(document.createElement("ul"), { id: "names", hidden: true });
menu.setAttribute("role", "listbox");
menu.setAttribute("aria-label", "Names");
desk.append(menu);

// The one of the editors that has the caret, or last had it.
let formula = editors.find((each) => each === document.activeElement) ?? editors[0];
let names = standing;
let offered = [];
let chosen = 0;
let hasMoved = false;

const element = (tag, textContent, className = "") => Object.assign(document.createElement(tag), { textContent, className });
const signature = ({ name, takes, unit }) => `${name}${takes && `(${takes})`}: ${unit}`;
const gloss = ({ meaning, source }) => [meaning, source && `(${source})`].filter(Boolean).join(" ");
const indentOf = (line) => line.match(/^ */)[0];

// While the draft cannot be read, the names that it last had still serve.
function learn() {
  const brought = trial.querySelector("[data-names]");
  if (!brought) return;
  const own = JSON.parse(brought.dataset.names);
  names = [...own, ...standing.filter(({ name }) => !own.some((each) => each.name === name))];
  const figures = names.filter((each) => !each.takes && each.source);
  document.getElementById("figures").replaceChildren(...figures.map((each) => new Option(each.unit, each.name)));
}

function isInFormula(above) {
  if (above.at(-1).includes("#")) return false;
  if (!isYaml) return true;
  let margin = Infinity;
  for (const line of above.filter((each, at) => each.trim() || at === above.length - 1).reverse()) {
    if (indentOf(line).length >= margin) continue;
    if (/^\s*(- )?formula:/.test(line)) return true;
    margin = indentOf(line).length;
  }
  return false;
}

function atCaret() {
  const above = formula.value.slice(0, formula.selectionStart).split("\n");
  const before = above.at(-1).match(/\w*$/)[0];
  const after = formula.value.slice(formula.selectionStart).match(/^\w*/)[0];
  return { above, before, after, isFormula: isInFormula(above) };
}

function describe() {
  if (document.activeElement !== formula) return meaning.replaceChildren();
  const { before, after, isFormula } = atCaret();
  const found = isFormula && names.find(({ name }) => name === before + after);
  meaning.replaceChildren(...(found ? [element("code", signature(found)), ` ${gloss(found)}`] : []));
}

function close() {
  offered = [];
  menu.hidden = true;
  formula.removeAttribute("aria-activedescendant");
}

function choose(at) {
  chosen = (at + offered.length) % offered.length;
  [...menu.children].forEach((item, n) => item.setAttribute("aria-selected", n === chosen));
  formula.setAttribute("aria-activedescendant", `name-${chosen}`);
}

function offer(least) {
  const { above, before, after, isFormula } = atCaret();
  const typed = before.toLowerCase();
  const isUnit = /(\b\d+ (\w+\/)?|\$\/)\w*$/.test(above.at(-1));
  if (!isFormula || isUnit || after || before.length < least || /^\d/.test(before)) return close();
  const place = ({ name }) => `_${name.toLowerCase()}`.indexOf(`_${typed}`);
  const fitting = names.filter((each) => place(each) >= 0 && each.name !== before);
  offered = fitting.sort((a, b) => (place(a) > 0) - (place(b) > 0)).slice(0, MOST_OFFERED);
  if (!offered.length) return close();
  menu.replaceChildren(
    ...offered.map((each, at) => {
      const item = Object.assign(document.createElement("li"), { id: `name-${at}` });
      item.setAttribute("role", "option");
      item.append(element("code", signature(each)), element("span", gloss(each), "aside"));
      item.addEventListener("mousedown", (event) => (event.preventDefault(), accept(each)));
      return item;
    }),
  );
  const editor = formula.parentElement;
  editor.append(menu);
  menu.hidden = hasMoved = false;
  // The copy beneath the text is laid out just as the text is, so it says where the caret is.
  const row = formula.previousElementSibling.children[above.length - 1];
  const range = document.createRange();
  range.selectNodeContents(row);
  if (row.childNodes.length === 1) range.setStart(row.firstChild, above.at(-1).length - before.length);
  const [word, frame] = [range.getClientRects()[0] ?? row.getBoundingClientRect(), editor.getBoundingClientRect()];
  menu.style.top = `${word.bottom - frame.top + 4}px`;
  menu.style.left = `${Math.max(0, Math.min(word.left - frame.left, frame.width - menu.offsetWidth))}px`;
  choose(0);
  menu.scrollIntoView({ block: "nearest" });
}

// Unlike setting the value, this can be undone.
const type = (text) => document.execCommand("insertText", false, text);

function accept({ name }) {
  formula.setSelectionRange(formula.selectionStart - atCaret().before.length, formula.selectionStart);
  type(name);
  close();
}

// On the document, so that the copy beneath the text has been brought up to date.
document.addEventListener("input", ({ target }) => target === formula && (offer(2), describe()));
document.addEventListener("selectionchange", describe);
trial.addEventListener("settled", learn);

// In YAML, each line of a formula must stand at least as far in as the first.
function paste(event) {
  const { above, isFormula } = atCaret();
  const [first, ...rest] = event.clipboardData.getData("text/plain").split(/\r?\n/);
  const margin = above.at(-1);
  if (!isYaml || !isFormula || margin.trim() || !rest.length) return;
  const own = Math.min(...[first, ...rest].filter((line) => line.trim()).map((line) => indentOf(line).length));
  // Lines that were copied from the middle of one in a draft have their indentation already.
  if (!indentOf(first) && rest.every((line) => !line.trim() || line.startsWith(margin))) return;
  event.preventDefault();
  type([first.slice(own), ...rest.map((line) => margin + line.slice(own))].join("\n"));
}

function press(event) {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  const isOpen = offered.length > 0;
  if (event.key === " " && event.ctrlKey) offer(0);
  else if (isOpen && step) choose(chosen + step), (hasMoved = true);
  else if (isOpen && ((event.key === "Tab" && !event.shiftKey) || (event.key === "Enter" && hasMoved))) accept(offered[chosen]);
  else if (isOpen && event.key === "Escape") close();
  else if (isYaml && event.key === "Enter") {
    const line = atCaret().above.at(-1);
    type(`\n${indentOf(line)}${/^\s*[^\s#]+:( [|>])?$/.test(line) ? "  " : ""}`);
  } else return /^(Arrow|Home|End|Page)/.test(event.key) ? close() : undefined;
  event.preventDefault();
}

for (const each of editors) {
  each.setAttribute("aria-autocomplete", "list");
  each.setAttribute("aria-controls", menu.id);
  each.addEventListener("focus", () => (formula = each));
  each.addEventListener("keyup", describe);
  each.addEventListener("click", () => (close(), describe()));
  each.addEventListener("blur", close);
  each.addEventListener("paste", paste);
  each.addEventListener("keydown", press);
}
learn();
