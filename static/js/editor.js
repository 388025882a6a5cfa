// Saves the room pair as it is typed.
//
// A response is shown only if nothing was typed since its request left; otherwise the form is sent
// again. Until a response is shown, earlier requests go along as "unconfirmed", so that the server
// can tell this page's own saves from someone else's, and which record a value was typed for.
(() => {
  "use strict";

  const PAUSE_MS = 400;
  const MOST_UNCONFIRMED = 8; // as in posted.py
  const form = document.getElementById("pair-form");

  function reveal(target) {
    for (let fold = target.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
    const fields = "input:not([type=hidden], [type=radio]), :checked, select, textarea, [data-pick]";
    const field = target.matches(fields) ? target : target.querySelector(fields);
    field?.focus({ preventScroll: true });
    target.scrollIntoView({ block: target.offsetHeight > innerHeight / 2 ? "start" : "center" });
  }

  form.addEventListener("click", (event) => {
    if (event.target.closest("[data-dismiss-news]")) document.getElementById("editor-news").replaceChildren();
    const link = event.target.closest("a[href^='#']");
    const target = link && document.getElementById(link.getAttribute("href").slice(1));
    if (!target) return;
    event.preventDefault();
    reveal(target);
  });

  if (!form.hasAttribute("hx-post")) return;

  let timer;
  let pending = false; // something is typed that the server has not answered for
  let sent = null; // the latest request's fields
  let unconfirmed = [];
  let afterSaving = null;
  let partsBefore = [];
  let typedIn = null; // the text field that is being typed in
  let typing = ""; // names the stay in it, so that all typed there is one step to undo
  let ways = []; // each "undo" or "redo" that waits its turn
  let step = null; // the one that the next request takes
  let stepped = false; // the news is of an undo or redo, and the next edit outdates it
  const actions = new Set();
  const parts = () => [...form.querySelectorAll(".editor-list > section")];

  function snapshot() {
    const fields = [...new FormData(form)].filter(([name, value]) =>
      !/^(_base|_digest|_choice|csrf)/.test(name) && value !== "");
    return new URLSearchParams([...fields, ...[...actions].map((action) => ["_action", action])]).toString();
  }

  function leaveUnconfirmed() {
    if (unconfirmed.at(-1) !== sent) unconfirmed.push(sent);
    // In a long outage, the first and the last requests are those that may have arrived.
    if (unconfirmed.length > MOST_UNCONFIRMED) unconfirmed.splice(MOST_UNCONFIRMED / 2, 1);
  }

  function setPending(value) {
    pending = value;
    form.classList.toggle("pending", value);
  }

  function save(delay = 0) {
    setPending(true);
    clearTimeout(timer);
    timer = setTimeout(() => {
      timer = null;
      htmx.trigger(form, "save");
    }, delay);
  }

  form.addEventListener("input", ({ target }) => {
    const isText = target.matches("[type=text], textarea");
    if (target !== typedIn) typing = isText ? Math.random().toString(36).slice(2) : "";
    typedIn = isText ? target : null;
    ways = [];
    step = null;
    if (!target.closest(".conflict")) save(isText ? PAUSE_MS : 0);
  });
  form.addEventListener("focusout", () => { typedIn = null; });
  form.addEventListener("change", () => timer && save());
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const choices = [...form.querySelectorAll(".conflict [required]")];
    if (event.submitter?.value === "settle" && !choices.every((radio) => radio.reportValidity())) return;
    if (event.submitter?.name) actions.add(event.submitter.value);
    typedIn = step = null;
    if (actions.size) typing = "";
    save();
  });

  // What is typed is saved first, so that it is what gets undone.
  function takeNextStep() {
    if (pending) {
      if (timer || form.classList.contains("failed")) save();
    } else if (ways.length) {
      step = document.getElementById(`editor-${ways.shift()}`).value;
      typedIn = null;
      if (step) save();
      else ways = [];
    }
  }

  function askFor(way) {
    ways.push(way);
    takeNextStep();
  }

  document.getElementById("editor-history").addEventListener("click", ({ target }) => {
    const button = target.closest("[data-way]");
    if (button) askFor(button.dataset.way);
  });
  document.addEventListener("keydown", (event) => {
    const way = { z: event.shiftKey ? "redo" : "undo", y: "redo" }[event.key?.toLowerCase()];
    if (!way || !(event.ctrlKey || event.metaKey) || event.altKey) return;
    if (event.target === typedIn || document.querySelector("dialog[open]")) return;
    event.preventDefault();
    askFor(way);
  });

  form.addEventListener("htmx:configRequest", ({ detail: { formData } }) => {
    setPending(true);
    sent = snapshot();
    formData.delete("_action");
    actions.forEach((action) => formData.append("_action", action));
    unconfirmed.forEach((fields) => formData.append("_unconfirmed", fields));
    if (!actions.has("settle")) formData.delete("_choices_for");
    formData.append("_typing", typing);
    if (step) formData.append("_step", step);
    else if (stepped) document.getElementById("editor-news").replaceChildren();
    stepped = Boolean(step);
    step = null;
  });

  form.addEventListener("htmx:beforeSwap", ({ detail }) => {
    if (!detail.shouldSwap) return;
    form.classList.remove("failed");
    if (snapshot() !== sent) {
      detail.shouldSwap = false;
      leaveUnconfirmed();
      if (!timer) save();
    } else if (detail.xhr.status === 200) {
      unconfirmed = [];
    }
    partsBefore = parts();
  });

  form.addEventListener("htmx:afterSwap", () => {
    const done = [...actions].join();
    actions.clear();
    clearTimeout(timer);
    timer = null;
    setPending(false);
    const added = parts().find((part) => !partsBefore.includes(part));
    if (added && done.includes("add")) {
      // Four junctions are put in the order of their edges, so the new one need not be the last.
      reveal(form.querySelector(".editor-list > section:has(.field-error)") ?? added);
    } else if (done && !form.contains(document.activeElement)) {
      // The button that was pressed is gone. One under a field names that field last.
      const field = document.getElementById(`field-${done.split(" ").at(-1).replaceAll(".", "-")}`);
      (field ?? form.querySelector(done.includes("remove") ? "#editor-add summary" : "#editor-side"))?.focus({ preventScroll: true });
    }
    const proceed = afterSaving;
    afterSaving = null;
    if (!form.querySelector(".out-of-date")) proceed?.();
    takeNextStep();
  });

  for (const type of ["htmx:responseError", "htmx:sendError", "htmx:timeout"]) {
    form.addEventListener(type, ({ detail: { xhr } }) => {
      form.classList.add("failed");
      afterSaving = null;
      ways = [];
      const mayBeSaved = xhr.status === 0 || xhr.status >= 500;
      if (mayBeSaved) leaveUnconfirmed();
    });
  }

  // A link or button that is pressed just after typing waits for the save, and goes ahead only if it succeeds.
  function waitForSave(event, proceed) {
    if (!pending || form.classList.contains("failed")) return;
    event.preventDefault();
    afterSaving = proceed;
    if (timer) save();
  }

  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[href]:not([href^='#'], [target])");
    const newTab = event.ctrlKey || event.metaKey || event.shiftKey;
    if (link && (!newTab || link.matches("[data-current-only]"))) waitForSave(event, location.assign.bind(location, link.href));
  });
  document.addEventListener("submit", (event) => {
    const { target } = event;
    if (target.matches("[data-after-saving]")) waitForSave(event, () => target.requestSubmit());
    if (target.id === "discard-form") {
      clearTimeout(timer);
      setPending(false);
    }
  });
  addEventListener("beforeunload", (event) => {
    if (pending) event.preventDefault();
  });
})();
