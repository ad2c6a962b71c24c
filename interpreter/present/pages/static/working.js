// Follows a page that is being made, and shows it when it is ready.
"use strict";

(async () => {
  const form = document.getElementById("job");
  const [doing, bar] = form.querySelectorAll("#doing, progress");
  let isCancelled = false;
  form.addEventListener("submit", () => (isCancelled = true));
  let job = { state: "working" };
  while (job.state === "working") {
    job = await fetch(form.dataset.progress).then((answer) => answer.json(), () => ({ state: "stopped" }));
    doing.textContent = job.text ?? doing.textContent;
    if (job.done) Object.assign(bar, { max: job.total, value: job.done });
    else bar.removeAttribute("value");
  }
  if (isCancelled) return;
  if (job.state === "page") return location.reload();
  form.remove();
  const isFile = job.state === "file";
  document.querySelector("h1").textContent = isFile ? "Your file is ready" : "The work has stopped";
  document.querySelector("h1 + p").textContent = isFile
    ? "It is among your browser’s downloads. Go back to carry on."
    : "Reload this page to start it again.";
  if (isFile) location.reload();
})();
