// The dialog in which a record is chosen for a field: a search box that steers a list.
(() => {
  "use strict";

  const dialog = document.getElementById("picker");
  if (!dialog) return;
  const form = document.getElementById("pair-form");
  const query = document.getElementById("picker-query");
  const results = document.getElementById("picker-results");
  const options = () => [...results.querySelectorAll("[role=option]")];
  const active = () => results.querySelector("[aria-selected=true]");
  let name; // of the field
  let openerId;
  let chooseWhenLoaded = false;

  function open(button, typed = "") {
    name = button.dataset.pick;
    openerId = button.id;
    const part = button.closest("section").querySelector("h2").textContent.trim();
    document.getElementById("picker-title").textContent = `${part}: ${button.labels[0].textContent.toLowerCase()}`;
    results.replaceChildren();
    query.removeAttribute("aria-activedescendant");
    chooseWhenLoaded = false;
    dialog.showModal();
    query.value = typed;
    htmx.trigger(query, "look");
  }

  function activate(option) {
    active()?.removeAttribute("aria-selected");
    if (!option) return query.removeAttribute("aria-activedescendant");
    option.setAttribute("aria-selected", "true");
    query.setAttribute("aria-activedescendant", option.id);
    option.scrollIntoView({ block: "nearest" });
  }

  function choose(code) {
    dialog.close();
    const field = form.elements[name];
    const button = document.getElementById(openerId);
    if (!field || field.value === code) return;
    field.value = code;
    button.textContent = code || "None";
    field.dispatchEvent(new Event("input", { bubbles: true }));
  }

  form.addEventListener("click", ({ target }) => target.matches("[data-pick]") && open(target));
  form.addEventListener("keydown", (event) => {
    const { target, key } = event;
    if (!target.matches("[data-pick]") || event.ctrlKey || event.metaKey || event.altKey) return;
    if (key === "Delete" || key === "Backspace") {
      [name, openerId] = [target.dataset.pick, target.id];
      choose("");
    } else if (key === "ArrowDown" || /^\S$/.test(key)) {
      event.preventDefault();
      open(target, key === "ArrowDown" ? "" : key);
    }
  });

  // What fits depends on the form as it stands, saved or not.
  query.addEventListener("htmx:configRequest", ({ detail: { formData } }) => {
    formData.set("_field", name);
    for (const field of form.querySelectorAll("select, [type=radio]:checked, [data-code]")) {
      if (field.value) formData.set(field.name, field.value);
    }
  });

  const upToDate = () => results.querySelector("[role=listbox]")?.dataset.query === query.value;
  results.addEventListener("htmx:afterSwap", () => {
    activate((!query.value && results.querySelector("[data-current]")) || options()[0]);
    if (chooseWhenLoaded && upToDate() && active()) choose(active().dataset.value);
  });
  query.addEventListener("input", () => { chooseWhenLoaded = false; });
  query.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1, PageDown: 6, PageUp: -6 }[event.key];
    if (step) {
      const all = options();
      activate(all[Math.max(0, Math.min(all.length - 1, all.indexOf(active()) + step))]);
    } else if (event.key === "Enter") {
      // Enter must not take the first hit of a search that has been typed past.
      chooseWhenLoaded = !upToDate();
      if (!chooseWhenLoaded && active()) choose(active().dataset.value);
    } else if (event.key === "Escape") {
      dialog.close();
    } else {
      return;
    }
    event.preventDefault();
  });
  dialog.addEventListener("click", ({ target }) => {
    const option = target.closest("[role=option]");
    if (option) choose(option.dataset.value);
    else if (target === dialog) dialog.close();
  });
  dialog.addEventListener("close", () => {
    if (!dialog.open) chooseWhenLoaded = false;
  });
})();
