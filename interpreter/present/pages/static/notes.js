// Saves a note as it is typed. A link or a form waits for it, so that the next page or download has it.
"use strict";

const PAUSE_MS = 400;
const form = document.querySelector("form.note");
const { text, version } = form?.elements ?? {};
let saved = text?.value, saving = Promise.resolve(), timer;
const isUnsaved = () => text?.value !== saved;

function say(words, isFault) {
  const line = form.querySelector("[role=status]");
  line.textContent = words;
  line.className = isFault ? "notice error" : "aside";
}

async function send() {
  if (!isUnsaved()) return;
  const sent = text.value;
  try {
    const response = await fetch(form.action, { method: "POST", body: new URLSearchParams(new FormData(form)) });
    const answer = await response.text();
    if (response.ok) {
      [saved, version.value] = [sent, answer];
      say(isUnsaved() ? "Saving…" : "Saved.");
    } else {
      const reason = new DOMParser().parseFromString(answer, "text/html").querySelector("main .notice");
      say(`Not saved. ${reason?.textContent.trim().replace(/\s*\n\s*/g, ". ") ?? answer}.`, true);
    }
  } catch {
    say("Not saved, as the workbench does not answer. Copy what you typed.", true);
  }
}

// One at a time, since each needs the version that the last one gave.
const save = () => (saving = saving.then(send));

function afterSaving(event, go) {
  if (!isUnsaved()) return;
  event.preventDefault();
  save().then(go);
}

if (form) {
  text.addEventListener("input", () => {
    say("Saving…");
    clearTimeout(timer);
    timer = setTimeout(save, PAUSE_MS);
  });
  addEventListener("click", (event) => {
    const link = event.target.closest("a[href]");
    if (link && !event.ctrlKey && !event.metaKey) afterSaving(event, () => (location.href = link.href));
  });
  addEventListener("submit", (event) => afterSaving(event, () => event.target.submit()));
  addEventListener("beforeunload", (event) => isUnsaved() && event.preventDefault());
}
