"use strict";

// A column's unit and total are asked for once some heading holds it.
for (const form of document.querySelectorAll("form.matching")) {
  form.onchange = () => {
    const matched = [...form.querySelectorAll("[name=role], [name='/across/value']")].map((each) => each.value);
    for (const label of form.querySelectorAll("[data-column]"))
      label.hidden = !matched.includes(label.dataset.column) && !label.control.value;
  };
  form.onchange();
}

// Files that are dropped anywhere on the page, or chosen, are brought in at once.
for (const form of document.querySelectorAll("form.drop")) {
  const input = form.elements.files;
  const send = () => {
    const isTooLarge = [...input.files].reduce((sum, file) => sum + file.size, 0) > form.dataset.mostBytes;
    form.querySelector("[role=status]").textContent = isTooLarge
      ? "That is over the limit, so nothing was brought in. Bring in fewer files at a time, or zip each one."
      : "Bringing them in…";
    if (!isTooLarge) form.requestSubmit();
  };
  input.onchange = () => input.files.length && send();
  document.ondragleave = () => form.classList.remove("over");
  document.ondragover = (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    form.classList.add("over");
  };
  document.ondrop = (event) => {
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    form.classList.remove("over");
    input.files = event.dataTransfer.files;
    send();
  };
}
