// Filters, ticks and counts the room pairs of a report's selection.
(() => {
  "use strict";

  const form = document.getElementById("new-report");
  if (!form) return;
  const rows = [...form.querySelectorAll(".ticks > label")].map((label) => (
    { label, box: label.querySelector("input"), text: label.querySelector(".name").textContent.toLowerCase() }
  ));
  const filter = form.querySelector("[data-filter]");

  function count() {
    const ticked = rows.filter(({ box }) => box.checked).length;
    form.querySelector("[data-ticked]").textContent = ticked
      ? `${ticked.toLocaleString("en")} worksheet${ticked === 1 ? "" : "s"}`
      : "Tick the room pairs";
  }

  filter.addEventListener("input", () => {
    const words = filter.value.toLowerCase().split(/\s+/);
    for (const { label, text } of rows) label.hidden = !words.every((word) => text.includes(word));
  });
  // Enter would otherwise make a draft.
  filter.addEventListener("keydown", (event) => {
    if (event.key === "Enter") event.preventDefault();
  });
  form.addEventListener("click", ({ target }) => {
    const which = target.dataset.tick;
    if (!which) return;
    for (const { label, box } of rows) {
      box.checked = which === "shown" && !box.disabled && (box.checked || !label.hidden);
    }
    count();
  });
  form.addEventListener("change", count);
  addEventListener("pageshow", count);
  count();
})();
