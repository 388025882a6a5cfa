// The htmx swap "morph": changes the page's elements to match the response instead of replacing
// them, so that focus, caret, scroll and open folds stay. An element sent as data-keep is left alone.
(() => {
  "use strict";

  const sameKind = (old, fresh) =>
    old.nodeName === fresh.nodeName && (old.id ?? "") === (fresh.id ?? "") && old.type === fresh.type;

  function copyAttributes(old, fresh) {
    for (const { name } of [...old.attributes]) {
      if (!fresh.hasAttribute(name) && name !== "style") old.removeAttribute(name);
    }
    for (const { name, value } of fresh.attributes) {
      if (old.getAttribute(name) !== value) old.setAttribute(name, value);
    }
  }

  function morph(old, fresh) {
    if (old.nodeType !== Node.ELEMENT_NODE) {
      if (old.nodeValue !== fresh.nodeValue) old.nodeValue = fresh.nodeValue;
      return;
    }
    if (fresh.hasAttribute("data-keep")) return;
    if (old.matches("details")) {
      // A fold never closes by itself. It opens for an error, and when it first holds a value.
      const why = fresh.dataset.open;
      fresh.open = old.open || why === "errors" || Boolean(why && !old.dataset.open);
    }
    const { value, checked } = fresh;
    copyAttributes(old, fresh);
    if (!old.matches("[data-chart], textarea")) morphChildren(old, fresh);
    if (old.matches("[type=checkbox], [type=radio]")) {
      if (!old.closest(".conflict")) old.checked = checked;
    } else if (old.matches("input, select, textarea") && old.value !== value) {
      old.value = value;
    }
  }

  function morphChildren(parent, freshParent) {
    const unused = [...parent.childNodes];
    const pairs = [...freshParent.childNodes].filter((node) => node.nodeType !== Node.TEXT_NODE || node.data)
      .map((fresh) => {
        const at = unused.findIndex((old) => sameKind(old, fresh));
        return [at < 0 ? null : unused.splice(at, 1)[0], fresh];
      });
    unused.forEach((node) => node.remove());
    // Moving an element would take its focus, so the others are placed around the one that has it.
    const focused = pairs.findIndex(([old]) => old?.contains(document.activeElement));
    let next = null;
    for (let at = pairs.length - 1; at >= 0; at -= 1) {
      const [old, fresh] = pairs[at];
      const node = old ?? fresh;
      if (old) morph(old, fresh);
      if (!old || (at !== focused && node.nextSibling !== next)) parent.insertBefore(node, next);
      next = node;
    }
  }

  htmx.defineExtension("morph", {
    handleSwap(style, _, fragment) {
      if (style !== "morph") return false;
      for (const fresh of [...fragment.children]) {
        const old = document.getElementById(fresh.id);
        if (old) morph(old, fresh);
      }
      return [];
    },
  });
})();
