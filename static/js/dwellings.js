// Gives rooms to dwellings on the plan. The fields in the table of rooms hold the answers; all else shows them.
(() => {
  "use strict";

  const form = document.getElementById("dwellings");
  const one = (selector) => form.querySelector(selector);
  const all = (selector, within = form) => [...within.querySelectorAll(selector)];
  const { uses, tints } = JSON.parse(one("#palette").textContent);
  const fields = new Map(all("[name^='room.']").map((field) => [field.name.slice("room.".length), field]));
  const titles = new Map(all("#room-table label").map((label) => [label.htmlFor, label.textContent]));
  const storeys = all(".plan-scroll");
  const nameField = one("#dwelling-name");
  const history = [];
  // Given once, so that no dwelling changes its tint when another comes or goes.
  const tintOf = new Map();
  let picked = null;
  let storey = null;

  const keyOf = (name) => name.trim().replace(/\s+/g, " ").toLowerCase();
  const useOf = (name) => uses.find((use) => keyOf(use.name) === keyOf(name));
  const fieldOf = (room) => fields.get(room.dataset.room);
  const roomsShown = () => (storey ? all(".room", storey) : []);
  const fieldsOf = (name) => [...fields.values()].filter((field) => keyOf(field.value) === keyOf(name));
  const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
  const say = (words) => { one("#said").textContent = words; };

  function tint(name) {
    if (useOf(name)) return useOf(name).tint;
    if (!tintOf.has(keyOf(name))) tintOf.set(keyOf(name), tints[tintOf.size % tints.length]);
    return tintOf.get(keyOf(name));
  }

  // Dwellings tend to differ at the end of their names.
  function tag(name, letters) {
    const use = useOf(name);
    if (use) return use.tag.length > letters ? `${use.tag.slice(0, letters - 1)}.` : use.tag;
    return [name, name.split(" ").at(-1)].find((words) => words.length <= letters) ?? `…${name.slice(1 - letters)}`;
  }

  function groups() {
    const found = new Map();
    for (const { value } of fields.values()) {
      if (!value.trim()) continue;
      if (!found.has(keyOf(value))) found.set(keyOf(value), { name: value.trim(), count: 0 });
      found.get(keyOf(value)).count += 1;
    }
    return found;
  }

  function choice(name, count) {
    const label = document.createElement("label");
    label.innerHTML = '<input type="radio" name="picked"><span class="tint"></span><bdi></bdi> <span class="muted"></span>';
    const [radio, swatch, words, number] = label.children;
    Object.assign(radio, { value: name, checked: picked !== null && keyOf(name) === keyOf(picked) });
    swatch.style.background = tint(name);
    words.textContent = name;
    number.textContent = counted(count, "room");
    return label;
  }

  // Those of the storey that is shown come first.
  function showPalette() {
    const found = groups();
    const here = new Set(roomsShown().map((room) => keyOf(fieldOf(room).value)));
    const dwellings = [...found.values()].filter(({ name }) => !useOf(name));
    one("#total").textContent = `${counted(dwellings.length, "dwelling")} among ${counted(fields.size, "room")}`;
    if (picked !== null && !useOf(picked) && !found.has(keyOf(picked))) dwellings.push({ name: picked, count: 0 });
    const elsewhere = ({ name, count }) => Number(count > 0 && !here.has(keyOf(name)));
    const order = new Intl.Collator("en", { numeric: true });
    dwellings.sort((a, b) => elsewhere(a) - elsewhere(b) || order.compare(a.name, b.name));
    one("#dwelling-list").replaceChildren(...dwellings.map(({ name, count }) => choice(name, count)));
    one("#use-list").replaceChildren(...uses.map(({ name }) => choice(name, found.get(keyOf(name))?.count ?? 0)));
  }

  function showRooms() {
    for (const room of roomsShown()) {
      const field = fieldOf(room);
      const [title, shape] = room.children;
      const words = room.querySelector(".tag");
      title.textContent = `${titles.get(field.id)}${"newRoom" in field.dataset ? " (new)" : ""}: ${field.value}`;
      room.setAttribute("aria-label", title.textContent);
      room.classList.toggle("picked", picked !== null && keyOf(field.value) === keyOf(picked));
      shape.setAttribute("fill", tint(field.value));
      words.textContent = tag(field.value.trim(), Number(words.dataset.letters));
    }
    nameField.disabled = picked === null || Boolean(useOf(picked));
    nameField.value = nameField.disabled ? "" : picked;
  }

  function showAll() {
    showPalette();
    showRooms();
    one("[data-undo]").disabled = !history.length;
  }

  function changed() {
    form.dataset.changed = "";
    showAll();
    form.dispatchEvent(new Event("recount"));
  }

  // `changes` holds pairs of a field and its new value.
  function apply(changes, words, nowPicked = picked) {
    history.push({ picked, before: changes.map(([field]) => [field, field.value]) });
    for (const [field, value] of changes) field.value = value;
    picked = nowPicked;
    say(words);
    changed();
  }

  function undo() {
    const last = history.pop();
    if (!last) return;
    for (const [field, value] of last.before) field.value = value;
    ({ picked } = last);
    say("Undone.");
    changed();
  }

  function give(rooms) {
    if (picked === null) return say("First pick a dwelling or a use from the list, or make a new dwelling.");
    const what = rooms.length === 1 ? titles.get(fieldOf(rooms[0]).id) : counted(rooms.length, "room");
    apply(rooms.map((room) => [fieldOf(room), picked]), `${what}: now ${picked}.`);
  }

  function unusedName(taken, wanted) {
    let name = wanted;
    for (let number = 2; taken.has(keyOf(name)) || useOf(name); number += 1) name = `${wanted} (${number})`;
    taken.add(keyOf(name));
    return name;
  }

  function newDwelling() {
    const taken = groups();
    let number = 1;
    while (taken.has(keyOf(`Dwelling ${number}`))) number += 1;
    picked = `Dwelling ${number}`;
    showAll();
    one("[name=picked]:checked").scrollIntoView({ block: "nearest" });
    nameField.select();
    say(`Click the rooms of ${picked}.`);
  }

  function rename() {
    const wanted = nameField.value.trim();
    if (!wanted || wanted === picked) return showRooms();
    const other = keyOf(wanted) === keyOf(picked) ? null : useOf(wanted) ?? groups().get(keyOf(wanted));
    const name = other?.name ?? wanted;
    const words = other ? `${picked} is merged into ${name}.` : `${picked} is now named ${name}.`;
    apply(fieldsOf(picked).map((field) => [field, name]), words, name);
  }

  function makeEachItsOwn() {
    const taken = new Set();
    const rooms = [...fields.values()].filter(({ value }) => (useOf(value)?.tag ?? "Other") === "Other");
    const changes = rooms.map((field) => [field, unusedName(taken, titles.get(field.id).slice(0, 190))]);
    apply(changes, `Made ${counted(rooms.length, "dwelling")} of one room.`, null);
  }

  // The plan is one stop for the Tab key, and the arrow keys move within it.
  function makeTheStop(room) {
    for (const each of roomsShown()) each.setAttribute("tabindex", each === room ? 0 : -1);
  }

  const middleOf = (room) => {
    const words = room.querySelector(".tag");
    return { room, x: Number(words.getAttribute("x")), y: Number(words.getAttribute("y")) };
  };
  const inReadingOrder = () => roomsShown().map(middleOf).sort((a, b) => Math.round(a.y / 40) - Math.round(b.y / 40) || a.x - b.x);

  // Left and right run through every room, so that none is out of reach.
  function neighbour(room, key) {
    const rooms = inReadingOrder();
    const at = rooms.findIndex((each) => each.room === room);
    const along = { ArrowRight: 1, ArrowLeft: -1 }[key];
    if (along) return rooms.at((at + along) % rooms.length).room;
    const { x, y } = rooms[at];
    const distance = (each) => Math.abs(each.y - y) + 2 * Math.abs(each.x - x);
    const beyond = rooms.filter((each) => (each.y - y) * (key === "ArrowDown" ? 1 : -1) > 10);
    return beyond.sort((a, b) => distance(a) - distance(b))[0]?.room ?? room;
  }

  function showStorey(index) {
    storey = storeys[index];
    storeys.forEach((each) => each.classList.toggle("shown", each === storey));
    all("[data-storey]").forEach((button, at) => button.setAttribute("aria-pressed", at === index));
    for (const room of roomsShown()) {
      room.setAttribute("role", "button");
      room.setAttribute("aria-describedby", "how");
    }
    makeTheStop(inReadingOrder()[0]?.room);
    showAll();
  }

  function showSettings() {
    const [standard, method] = ["standard", "method"].map((name) => form.elements[name].selectedOptions[0].text);
    const impact = form.elements.impact.checked ? "with" : "without";
    one("#settings-said").textContent = `${standard}, ${method.toLowerCase().replace("simplified", "$& where it applies")}, ${impact} impact sound`;
  }

  const CLICKS = {
    ".room": (room) => { makeTheStop(room); give([room]); },
    "[data-storey]": (button) => showStorey(Number(button.dataset.storey)),
    "[data-undo]": undo,
    "[data-new]": newDwelling,
    "[data-many=storey]": () => give(roomsShown()),
    "[data-many=own]": makeEachItsOwn,
  };
  form.addEventListener("click", ({ target }) => {
    for (const [selector, handle] of Object.entries(CLICKS)) {
      if (target.closest(selector)) handle(target.closest(selector));
    }
  });

  form.addEventListener("change", ({ target }) => {
    if (target === nameField) return rename();
    if (target.name === "picked") {
      picked = target.value;
      return showRooms();
    }
    showSettings();
    changed();
  });

  form.addEventListener("keydown", (event) => {
    const { target, key } = event;
    const room = target.closest(".room");
    if (key === "z" && (event.ctrlKey || event.metaKey) && !target.matches("input:not([type=radio])")) {
      undo();
    } else if (key === "Enter" && (target === nameField || target.name === "picked")) {
      one(".shown .room[tabindex='0']")?.focus();
    } else if (room && (key === "Enter" || key === " ")) {
      give([room]);
    } else if (room && key.startsWith("Arrow")) {
      const next = neighbour(room, key);
      makeTheStop(next);
      next.focus();
    } else {
      return;
    }
    event.preventDefault();
  });

  form.addEventListener("submit", () => delete form.dataset.changed);
  addEventListener("beforeunload", (event) => {
    if ("changed" in form.dataset) event.preventDefault();
  });

  const hasDwelling = (each) => all(".room", each).some((room) => !useOf(fieldOf(room).value));
  const hasNewRoom = (each) => all(".room", each).some((room) => "newRoom" in fieldOf(room).dataset);
  showStorey([hasNewRoom, hasDwelling].map((test) => storeys.findIndex(test)).find((index) => index >= 0) ?? 0);
  showSettings();
})();
