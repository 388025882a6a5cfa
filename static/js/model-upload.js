// Refuses a file that is too large before it is sent, and shows that a long upload is under way.
(() => {
  "use strict";

  const form = document.getElementById("model-form");
  if (!form) return;
  const input = form.querySelector("[type=file]");
  const button = form.querySelector("button");
  const status = form.querySelector("[role=status]");

  input.addEventListener("change", () => {
    const refusal = input.files[0]?.size > Number(input.dataset.mostBytes) ? input.dataset.tooLarge : "";
    input.setCustomValidity(refusal);
    status.textContent = refusal;
    status.className = refusal ? "field-error" : "muted small";
    button.disabled = false;
  });
  form.addEventListener("submit", () => {
    button.disabled = true;
    status.innerHTML = '<span class="spinner"></span> Uploading. Keep this page open.';
  });
  addEventListener("pageshow", ({ persisted }) => persisted && input.dispatchEvent(new Event("change")));
})();
