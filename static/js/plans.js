// Ties each mark on a plan to its line in the list.
(() => {
  "use strict";

  function show(source, name) {
    document.querySelectorAll(`.plan .${name}`).forEach((part) => part.classList.remove(name));
    const plan = source?.closest(".plan");
    if (!plan) return;
    plan.querySelectorAll(`[data-mark="${source.dataset.mark}"]`).forEach((part) => part.classList.add(name));
    return plan;
  }

  // Only the list moves, so that the drawing stays under the pointer.
  function bringIntoList(line) {
    const list = line.closest(".plan-list > div");
    const hidden = line.offsetTop < list.scrollTop || line.offsetTop + line.offsetHeight > list.scrollTop + list.clientHeight;
    if (hidden) list.scrollTop = line.offsetTop - (list.clientHeight - line.offsetHeight) / 2;
  }

  for (const type of ["pointerover", "focusin"]) {
    document.addEventListener(type, ({ target }) => {
      const source = target.closest?.("[data-mark]");
      const plan = show(source, "pointed");
      if (plan && source.closest("svg")) bringIntoList(plan.querySelector("li.pointed"));
    });
  }

  const chosen = document.querySelector(".plan-list [aria-current]");
  if (chosen) {
    const plan = show(chosen, "chosen");
    bringIntoList(chosen);
    plan.scrollIntoView({ block: "nearest" });
    plan.querySelector(".badge.chosen")?.focus();
  }
})();
