// The form of a field test. The server reads each paste and file, so nothing is parsed here.
(() => {
  "use strict";

  const form = document.getElementById("field-test");
  const { pasted, pasted_at: pastedAt, files } = form.elements;
  const read = () => form.requestSubmit(form.querySelector("[value=read]"));
  let unsaved = false;
  let saving = false;

  form.addEventListener("paste", (event) => {
    const { target, clipboardData } = event;
    const text = clipboardData.getData("text/plain");
    const inCell = target.matches("[data-band]");
    const oneValue = !/[\s;]|,.*,/.test(text.trim().replace(/^[≥≤<>=]+\s+/, ""));
    if (!(inCell || target === pasted) || oneValue) return;
    event.preventDefault();
    pasted.value = text;
    pastedAt.value = inCell ? target.name : "";
    read();
  });

  form.addEventListener("input", ({ target }) => {
    unsaved = true;
    if (target === pasted) pastedAt.value = "";
    target.removeAttribute("aria-invalid");
    target.classList.remove("doubt");
  });

  form.addEventListener("change", ({ target }) => {
    if ((target === files && files.value) || target.closest(".reading-grid")) read();
    if (target.matches(".test-grid select")) target.closest("tbody").dataset.role = target.value;
  });

  // As in a spreadsheet.
  form.addEventListener("keydown", (event) => {
    const { target, key, shiftKey } = event;
    const step = { ArrowDown: 1, ArrowUp: -1, Enter: shiftKey ? -1 : 1 }[key];
    const [, row, column] = (target.matches(".test-grid input") && target.name.match(/^r(\d+)-(.+)/)) || [];
    if (!step || !column) return;
    event.preventDefault();
    const next = form.elements[`r${Number(row) + step}-${column}`];
    next?.focus();
    next?.select();
  });

  // The rows are about to be replaced, so they take no typing meanwhile.
  const hold = (held) => form.querySelectorAll(".test-grid input").forEach((input) => { input.readOnly = held; });
  form.addEventListener("htmx:beforeRequest", ({ detail }) => {
    saving = detail.requestConfig.formData.get("action") === "save";
    hold(true);
  });
  form.addEventListener("htmx:afterRequest", () => hold(false));
  form.addEventListener("htmx:beforeOnLoad", ({ detail }) => {
    unsaved = !detail.xhr.getResponseHeader("HX-Redirect");
  });
  form.addEventListener("htmx:beforeSwap", ({ detail }) => {
    if (!saving || !detail.shouldSwap) return;
    const answer = new DOMParser().parseFromString(detail.serverResponse, "text/html");
    document.getElementById("details").replaceWith(answer.getElementById("details"));
  });
  form.addEventListener("htmx:afterSwap", () => {
    if (form.querySelector("[data-taken]")) pasted.value = pastedAt.value = files.value = "";
    for (const { dataset } of form.querySelectorAll("[data-tick]")) {
      const box = [...form.elements].find(({ name, value }) => name === dataset.tick && value === dataset.value);
      box.checked = true;
    }
    form.querySelector("[data-attention]")?.focus();
  });

  form.addEventListener("click", ({ target }) => {
    if (target.closest("[data-cancel]")) unsaved = false;
  });
  addEventListener("beforeunload", (event) => {
    if (unsaved) event.preventDefault();
  });
})();
