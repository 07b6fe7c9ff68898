"use strict";
(() => {
  const section = document.getElementById("findings");
  if (!section) return;
  const [form, search, shown, more] = ["filters", "search", "shown", "more"].map((id) => document.getElementById(id));
  const slots = [...section.querySelectorAll(".slot")];
  const step = slots.filter((slot) => slot.firstChild.localName !== "noscript").length;
  let limit = step;
  let matching = slots;
  let visible = slots.slice(0, step);

  function reveal(slot) {
    if (slot.firstChild.localName === "noscript") slot.innerHTML = slot.textContent;
    slot.hidden = false;
    visible.push(slot);
  }

  function show() {
    for (const slot of visible.splice(0)) slot.hidden = true;
    matching.slice(0, limit).forEach(reveal);
    shown.value = matching.length ? `${visible.length.toLocaleString("en")} of ${matching.length.toLocaleString("en")} shown` : "nothing matches";
    more.hidden = matching.length <= limit;
  }

  function filter() {
    const words = search.value.toLowerCase().split(/\s+/);
    const choices = [...form.querySelectorAll("select")].filter((select) => select.value);
    matching = slots.filter(({ dataset }) =>
      choices.every((select) => dataset[select.name] === select.value) && words.every((word) => dataset.words.toLowerCase().includes(word)));
    limit = step;
    show();
  }

  // A long listing scrolls in its own box, and starts at the fault.
  function centre(card) {
    for (const box of card.querySelectorAll(".scroll")) {
      const row = box.querySelector(".blamed");
      if (row) box.scrollTop = row.offsetTop - box.clientHeight / 2;
    }
  }

  function follow() {
    const slot = slots.find((slot) => "#" + slot.id === location.hash);
    if (!slot) return;
    reveal(slot);
    slot.firstChild.open = true;
    slot.scrollIntoView();
    slot.querySelector("summary").focus();
  }

  async function copy(button) {
    const command = button.previousElementSibling;
    getSelection().selectAllChildren(command);
    try {
      await navigator.clipboard.writeText(command.textContent);
      button.textContent = "Copied";
    } catch {
      button.textContent = "Selected";
    }
    setTimeout(() => (button.textContent = "Copy"), 1500);
  }

  form.addEventListener("input", filter);
  form.addEventListener("submit", (event) => event.preventDefault());
  more.addEventListener("click", () => {
    const next = matching[limit];
    limit += step;
    show();
    next.querySelector("summary").focus();
  });
  section.addEventListener("toggle", (event) => event.target.open && centre(event.target), true);
  addEventListener("hashchange", follow);
  addEventListener("load", follow);
  addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.target === search || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    search.focus();
  });
  section.addEventListener("click", (event) => event.target.matches(".copy") && copy(event.target));
  show();
  centre(slots[0]);
})();
