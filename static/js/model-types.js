// The Types step. The server reads each type's fields as they are typed, and answers with its result and its notes.
(() => {
  "use strict";

  const form = document.getElementById("types");
  if (!form) return;
  const next = document.getElementById("types-next");
  const inState = (state) => [...form.querySelectorAll(`[data-state=${state}]`)];
  const WORDS = { open: "to answer", proposed: "proposed", changed: "not saved yet", confirmed: "confirmed" };

  function showStates() {
    for (const field of form.querySelectorAll("[aria-describedby]")) {
      field.ariaInvalid = document.getElementById(field.getAttribute("aria-describedby")) ? "true" : null;
    }
    const counts = Object.entries(WORDS).map(([state, words]) => [inState(state).length, words]);
    document.getElementById("types-count").textContent = counts.filter(([count]) => count).map((said) => said.join(" ")).join(" · ");
    next.hidden = !inState("open").length;
  }

  function changed(type) {
    form.dataset.changed = "";
    type.classList.add("pending");
    htmx.trigger(type.querySelector(".type-result"), "typed");
  }

  let visited;
  function visit(type) {
    visited = type;
    (type.querySelector("[aria-invalid]") ?? type.querySelector("select")).focus({ preventScroll: true });
    type.scrollIntoView({ block: "center" });
  }

  form.addEventListener("input", ({ target }) => changed(target.closest(".type")));
  form.addEventListener("htmx:afterSwap", ({ target }) => {
    target.closest(".type").classList.remove("pending");
    showStates();
  });
  // Enter ends a value. It must not confirm every proposal.
  form.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.target.matches("input")) event.preventDefault();
  });
  form.addEventListener("submit", () => delete form.dataset.changed);
  addEventListener("beforeunload", (event) => "changed" in form.dataset && event.preventDefault());

  next.addEventListener("click", () => {
    const open = inState("open").map((figures) => figures.closest(".type"));
    visit(open.find((type) => visited?.compareDocumentPosition(type) & Node.DOCUMENT_POSITION_FOLLOWING) ?? open[0]);
  });

  document.addEventListener("layers-made", ({ detail: { key, layers, steel } }) => {
    for (const [name, value] of Object.entries({ source: "layers", layers, steel })) form.elements[`${key}.${name}`].value = value;
    for (const dialog of document.querySelectorAll("dialog[open]")) dialog.close();
    changed(document.getElementById(key));
    form.elements[`${key}.layers`].focus();
  });

  showStates();
  const refused = form.querySelector("[role=alert]") && form.querySelector("[aria-invalid]");
  if (refused) visit(refused.closest(".type"));
})();
