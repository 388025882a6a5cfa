// In a <form data-selection>, counts the ticked room pairs and enables the buttons that need some.
(() => {
  "use strict";

  function refresh() {
    for (const form of document.querySelectorAll("[data-selection]")) {
      const count = form.querySelectorAll("[name=pairs]:checked").length;
      const pairs = `${count} room pair${count === 1 ? "" : "s"}`;
      form.querySelector("[data-selected]").textContent = count ? ` · ${count} selected` : "";
      for (const button of form.querySelectorAll("[data-needs-selection]")) {
        button.disabled = !count;
        if (button.dataset.confirm) button.dataset.confirm = `Delete ${pairs}?`;
      }
    }
  }

  for (const type of ["change", "htmx:afterSwap"]) document.addEventListener(type, refresh);
  addEventListener("pageshow", refresh);
  refresh();
})();
