// The form of a build-up. Rows are added, moved and removed here; the server reads them and estimates.
//
// An answer brings the estimate and remarks on the fields. It brings new rows only when they are to
// follow the short code ("lead") or other units, so that it never replaces what is being typed.
(() => {
  "use strict";

  const PAUSE_MS = 180;
  const byId = (id) => document.getElementById(`builder-${id}`);
  const form = () => document.getElementById("builder");
  const list = () => form().querySelector(".layers");
  const rows = () => [...list().children];
  const cell = (row, name) => row.querySelector(`[name=${name}]`);
  const materialOf = (row) => cell(row, "material").selectedOptions[0].dataset;
  const preview = () => form().querySelector(".builder-preview");
  let timer;

  const on = (type, selector, handle, capture = false) =>
    document.addEventListener(type, (event) => {
      const element = event.target.closest?.(selector);
      if (element) handle(element, event);
    }, capture);

  // Rows

  function offerMaterials(row) {
    const select = cell(row, "material");
    if (select.querySelector("optgroup")) return;
    const { value } = select;
    select.querySelector("[data-known]")?.remove();
    select.append(byId("materials").content.cloneNode(true));
    select.value = value;
    row.usual = materialOf(row);
  }

  function layOut() {
    rows().forEach((row, at, all) => {
      offerMaterials(row);
      const { cells = "", spacing = "", quality = "", unit = "" } = materialOf(row);
      for (const box of row.querySelectorAll("[data-cell]")) box.classList.toggle("unused", !cells.includes(box.dataset.cell));
      cell(row, "spacing").placeholder = spacing;
      const qualityField = cell(row, "quality");
      qualityField.placeholder ||= quality;
      qualityField.nextElementSibling.textContent = unit;
      qualityField.dataset.name = `${unit.startsWith("MN") ? "Dynamic stiffness" : "Density"} (${unit})`;
      for (const control of row.querySelectorAll("[data-name]")) control.ariaLabel = `${control.dataset.name}, layer ${at + 1}`;
      row.querySelector("[data-do=up]").ariaDisabled = at === 0;
      row.querySelector("[data-do=down]").ariaDisabled = at === all.length - 1;
    });
    byId("steel-box").hidden = !rows().some((row) => "steel" in materialOf(row));
  }

  // A like material keeps the sizes. A density or a stiffness belongs to the one that it was typed for.
  function takeMaterial(row) {
    const [before, now] = [row.usual, materialOf(row)];
    if (before.part !== now.part) {
      for (const name of ["count", "thickness", "spacing"]) cell(row, name).value = now[name] ?? "";
    }
    cell(row, "quality").value = now.unit?.startsWith("MN") ? now.quality : "";
    cell(row, "quality").placeholder = "";
    row.usual = now;
  }

  function add(after) {
    const row = byId("row").content.firstElementChild.cloneNode(true);
    if (after) after.after(row);
    else list().append(row);
    layOut();
    cell(row, "material").focus();
  }

  // The neighbour moves, so that the row keeps the focus.
  const ACTIONS = {
    up: (row) => row.previousElementSibling && row.after(row.previousElementSibling),
    down: (row) => row.nextElementSibling && row.before(row.nextElementSibling),
    add,
    remove(row) {
      const next = row.nextElementSibling ?? row.previousElementSibling;
      row.remove();
      (next ? cell(next, "material") : byId("add")).focus();
    },
  };

  // Asking the server

  function estimate(delay = 0) {
    form().dataset.changed = "";
    form().classList.add("pending");
    htmx.trigger(preview(), "htmx:abort");
    clearTimeout(timer);
    timer = setTimeout(() => form() && htmx.trigger(preview(), "estimate"), delay);
  }

  function rowsChanged(delay) {
    form().elements.lead.value = "";
    if (byId("start")) byId("start").value = "";
    layOut();
    estimate(delay);
  }

  function say(message, field, text) {
    message.textContent = text ?? "";
    message.hidden = !text;
    if (text) field.ariaInvalid = "true";
  }

  function showRemarks() {
    const { faults, problems, shortCode, description, steel, densities } = JSON.parse(byId("remarks").textContent);
    const { lead, typed_in: typedIn } = form().elements;
    layOut();
    for (const field of form().querySelectorAll("[aria-invalid]")) field.ariaInvalid = null;
    rows().forEach((row, at) => {
      const message = Object.assign(row.querySelector(".field-error"), { id: `builder-fault-${at}` });
      say(message, cell(row, faults[at]?.cell), faults[at]?.message);
      if (densities[at]) cell(row, "quality").placeholder = densities[at];
      for (const field of row.querySelectorAll("[name]")) field.setAttribute("aria-describedby", message.id);
    });
    for (const key of ["steel", "code", "description"]) say(byId(`${key}-error`), byId(key), problems[key]);
    if (shortCode && !lead.value) byId("short-code").value = shortCode;
    lead.value = "";
    byId("description").placeholder = description;
    const unit = byId("steel").nextElementSibling;
    if (unit.textContent !== typedIn.dataset.unit) {
      unit.textContent = typedIn.dataset.unit;
      byId("steel").value = steel;
    }
    byId("pictures").classList.toggle("out-of-use", !byId("estimate").querySelector(".stats"));
    form().classList.remove("pending", "unanswered");
  }

  on("input", "#builder", (_, { target }) => {
    if (target === byId("start")) return;
    if (target.name === "material") takeMaterial(target.closest(".layer"));
    if (target.name === "short_code") form().elements.lead.value = "short code";
    const delay = target.matches("select, [type=radio]") ? 0 : PAUSE_MS;
    if (target.closest(".layer")) rowsChanged(delay);
    else estimate(delay);
  });
  on("change", "#builder-start", (select) => {
    if (!select.value) return;
    byId("steel").value = select.selectedOptions[0].dataset[form().elements.typed_in.value];
    byId("short-code").value = select.value;
    form().elements.lead.value = "short code";
    estimate();
  });
  on("click", "#builder [data-do]", (button) => {
    ACTIONS[button.dataset.do](button.closest(".layer"));
    rowsChanged();
  });
  on("click", "#builder-add", () => add());
  on("click", "#builder-turn", () => {
    list().append(...rows().reverse());
    rowsChanged();
  });
  on("keydown", "#builder .layer", (row, event) => {
    const move = event.altKey && { ArrowUp: ACTIONS.up, ArrowDown: ACTIONS.down }[event.key];
    if (!move) return;
    event.preventDefault();
    move(row);
    rowsChanged();
  });
  // Enter ends a value. It must not save a change for every pair before its estimate has been seen.
  on("keydown", "#builder input", (field, event) => {
    if (event.key !== "Enter" || event.ctrlKey || event.metaKey || ["code", "description"].includes(field.name)) return;
    event.preventDefault();
  });
  on("submit", "#builder", () => {
    clearTimeout(timer);
    htmx.trigger(preview(), "htmx:abort");
  }, true);

  // Answers, for the form of a listed value too

  const refusalOf = (owner) => owner.querySelector(".maker-refusal");

  function notice(owner, text) {
    const box = Object.assign(document.createElement("div"), { className: "notice error", role: "alert" });
    box.append(text);
    refusalOf(owner).replaceChildren(box);
    return box;
  }

  on("htmx:beforeSwap", "#builder", (owner, { detail }) => {
    if (detail.shouldSwap) refusalOf(owner).querySelector(":scope > :not([data-conflict])")?.remove();
  });
  on("htmx:afterSwap", "#builder", (owner, { detail }) => {
    showRemarks();
    if (detail.xhr.status === 422) owner.querySelector("[aria-invalid]")?.focus();
  });
  on("htmx:afterSwap", "#maker", (maker, { target }) => {
    if (target !== maker) return;
    if (form()) showRemarks();
    // After the dialog has opened.
    (maker.querySelector("[aria-invalid=true]") ?? maker.querySelector(".layer select, .own-field :is(input, select)"))?.focus();
  });
  // The page's banner lies behind the dialog.
  for (const type of ["htmx:responseError", "htmx:sendError", "htmx:timeout"]) {
    on(type, "#builder, #listed", (owner) => {
      const banner = document.getElementById("request-banner");
      owner.classList.add("unanswered");
      if (!owner.closest("dialog")) return;
      const box = notice(owner, `${banner.querySelector("p").textContent} `);
      if (!banner.querySelector("a").hidden) box.append(banner.querySelector("a").cloneNode(true));
      banner.querySelector("[data-dismiss]").click();
    });
  }

  // Leaving by a slip of the hand loses no typing: it takes a second try, or Cancel.
  function mayLeave(maker) {
    const owner = maker.querySelector("form[data-changed]");
    if (!owner) return true;
    delete owner.dataset.changed;
    notice(owner, "This is not saved yet. Save it, or close again to discard it.").className = "notice warning";
    return false;
  }
  addEventListener("beforeunload", (event) => {
    if (document.querySelector("dialog[open] form[data-changed]")) event.preventDefault();
  });
  on("input", "#listed", (owner) => { owner.dataset.changed = ""; });
  on("cancel", "#maker", (maker, event) => event.target !== maker || mayLeave(maker) || event.preventDefault(), true);
  on("click", "#maker [data-leave]", (button) => mayLeave(button.closest("dialog")) && button.closest("dialog").close());

  if (form()) showRemarks();
})();
