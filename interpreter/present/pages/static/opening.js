// Opens a file into a field. It is read here in the browser, so the server is never given a path.
"use strict";

async function textOf(file) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const marked = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.slice(0, 2).join()];
  return new TextDecoder(marked ?? "utf-8", { fatal: true }).decode(bytes);
}

document.addEventListener("change", async ({ target }) => {
  if (!target.dataset.opens || !target.files.length) return;
  const [file] = target.files;
  const field = document.getElementById(target.dataset.opens);
  target.value = "";
  target.setCustomValidity("");
  try {
    field.value = await textOf(file);
  } catch {
    target.setCustomValidity(`${file.name} was not opened, as it is not UTF-8 text. Save it again as UTF-8.`);
    return target.reportValidity();
  }
  field.dispatchEvent(new Event("input", { bubbles: true }));
  field.form?.submit();
});
