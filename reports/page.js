"use strict";
(() => {
  const section = document.getElementById("findings");
  if (!section) return;
  const [form, search, shown, more] = ["filters", "search", "shown", "more"].map((id) => document.getElementById(id));
  const cards = [...section.querySelectorAll(".finding")];
  const step = cards.filter((card) => !card.hidden).length;
  let limit = step;
  let matching = cards;
  let texts; // made at the first search

  function show() {
    const visible = new Set(matching.slice(0, limit));
    for (const card of cards) {
      if (card.hidden === visible.has(card)) card.hidden = !card.hidden;
    }
    shown.value = `${visible.size.toLocaleString("en")} of ${matching.length.toLocaleString("en")} shown`;
    if (!matching.length) shown.value = "nothing matches";
    more.hidden = matching.length <= limit;
  }

  function filter() {
    const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
    const choices = [...form.querySelectorAll("select")].filter((select) => select.value);
    texts ??= cards.map((card) => `${card.id} ${card.firstElementChild.textContent} ${card.querySelector(".why")?.textContent ?? ""}`.toLowerCase());
    matching = cards.filter((card, i) =>
      choices.every((select) => card.dataset[select.name] === select.value) && words.every((word) => texts[i].includes(word)));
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
    const card = cards.find((card) => "#" + card.id === location.hash);
    if (!card) return;
    card.hidden = false;
    card.open = true;
    card.scrollIntoView();
    card.firstElementChild.focus();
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
    next.firstElementChild.focus();
  });
  section.addEventListener("toggle", (event) => event.target.open && centre(event.target), true);
  addEventListener("hashchange", follow);
  addEventListener("load", follow);
  addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.target === search || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    search.focus();
  });
  for (const button of section.querySelectorAll(".copy")) {
    button.hidden = false;
    button.addEventListener("click", () => copy(button));
  }
  form.hidden = false;
  show();
  centre(cards[0]);
})();
