// The dialog in which a record is chosen for a field: a search box that steers a list.
// From it, a second dialog makes a record for that field.
(() => {
  "use strict";

  const dialog = document.getElementById("picker");
  if (!dialog) return;
  const form = document.querySelector("[data-picks]");
  const query = document.getElementById("picker-query");
  const results = document.getElementById("picker-results");
  const title = document.getElementById("picker-title");
  const build = document.getElementById("picker-build");
  const maker = document.getElementById("maker");
  const news = document.querySelector("#maker-news > div");
  const options = () => [...results.querySelectorAll("[role=option]")];
  const active = () => results.querySelector("[aria-selected=true]");
  let name; // of the field
  let openerId;
  let chooseWhenLoaded = false;

  function aimAt(button) {
    name = button.dataset.pick;
    openerId = button.id;
    const section = button.closest("section");
    const part = section.querySelector("h2")?.textContent.trim() ?? section.ariaLabel;
    title.textContent = `${part}: ${button.labels[0].textContent.toLowerCase()}`;
  }

  function open(button, typed = "") {
    aimAt(button);
    build.hidden = name.endsWith(".data");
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
    maker.close();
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

  // What fits depends on the form as it stands, saved or not, or only on the field's own part of it.
  function place() {
    const part = document.getElementById(openerId)?.closest("[data-on-its-own]") ?? form;
    const fields = [...part.querySelectorAll("select, [type=radio]:checked, [data-code], [name$=mass_kg_m2]")].filter(({ value }) => value);
    return [["_field", name], ...fields.map((field) => [field.name, field.value])];
  }
  query.addEventListener("htmx:configRequest", ({ detail: { formData } }) => {
    for (const entry of place()) formData.set(...entry);
  });

  const upToDate = () => results.querySelector("[role=listbox]")?.dataset.query === query.value;
  results.addEventListener("htmx:afterSwap", () => {
    const editing = results.querySelector("[data-making=edit]") && !query.value;
    build.textContent = editing ? `Edit the layers of ${form.elements[name].value}…` : "Build from layers…";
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
    else if (target.dataset.make) make(target.dataset.make, query.value);
    else if (target === dialog) dialog.close();
  });
  dialog.addEventListener("close", () => {
    if (!dialog.open) chooseWhenLoaded = false;
  });

  // Making a record

  function make(url, searched = "") {
    const parameters = new URLSearchParams([...place(), ["_query", searched]]);
    htmx.ajax("get", `${url}?${parameters}`, { source: maker, target: maker }).catch(() => {});
  }

  form.addEventListener("click", ({ target }) => {
    if (!target.dataset.layersOf) return;
    aimAt(document.getElementById(target.dataset.layersOf));
    make(build.dataset.make);
  });
  maker.addEventListener("htmx:afterSwap", () => {
    const where = maker.querySelector("[data-place]");
    if (where) where.textContent = title.textContent;
    if (maker.open || !maker.firstElementChild) return;
    news.hidden = true;
    maker.showModal();
  });
  maker.addEventListener("click", ({ target }) => target.dataset.choose && choose(target.dataset.choose));
  maker.addEventListener("close", () => {
    if (maker.open) return;
    htmx.swap(maker, "", { swapStyle: "innerHTML" });
    if (!dialog.open) document.getElementById(openerId)?.focus({ preventScroll: true });
  });
  maker.addEventListener("record-saved", ({ detail: { code, former, news: words, url } }) => {
    news.querySelector("span").textContent = words;
    news.querySelector("a").href = url;
    news.hidden = false;
    if (!former) return choose(code);
    maker.close();
    dialog.close();
    // The field holds it already, and the saved pair has followed a new code. One that is not saved has not.
    if (form.querySelector(".out-of-date")) {
      for (const field of form.querySelectorAll("[data-code]")) if (field.value === former) field.value = code;
    }
    form.elements[name]?.dispatchEvent(new Event("input", { bubbles: true }));
  });
  news.querySelector("button").addEventListener("click", () => { news.hidden = true; });
  form.addEventListener("input", ({ isTrusted }) => { news.hidden ||= isTrusted; });
})();
