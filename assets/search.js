// Drives each search box of a page. See searchBox() in src/base/html/page.ts for the markup.
for (const box of document.querySelectorAll(".search")) {
  const input = box.querySelector("input");
  const scope = document.getElementById(box.dataset.within);
  const items = [...scope.querySelectorAll("[data-item]")];
  const texts = items.map((item) => `${item.textContent} ${item.dataset.item}`.toLowerCase());
  const menus = [...box.querySelectorAll("select")];
  const facets = items.map((item) => item.dataset.facets?.split(";").map((values) => values.split(" ")));
  const openedBySearch = new Set();

  const filter = () => {
    const words = input.value.toLowerCase().match(/\S+/g) ?? [];
    const chosen = menus.map((menu) => menu.value);
    const matches = (index) =>
      chosen.every((value, menu) => value === "" || facets[index]?.[menu].includes(value)) &&
      words.every((word) => texts[index].includes(word));
    items.forEach((item, index) => (item.hidden = !matches(index)));
    for (const group of openedBySearch) group.open = false;
    openedBySearch.clear();
    for (const group of scope.querySelectorAll("[data-group]")) {
      group.hidden = !group.querySelector("[data-item]:not([hidden])");
      if (words.length > 0 && group.open === false) openedBySearch.add(group);
    }
    for (const group of openedBySearch) group.open = true;
    const found = items.filter((item) => !item.hidden).length;
    const isFiltered = words.length > 0 || chosen.some((value) => value !== "");
    box.querySelector("output").value = isFiltered ? `${found} of ${items.length}` : "";
  };

  // A link must reach its target even if the search has hidden it.
  document.addEventListener("click", ({ target }) => {
    const address = target.closest("a[href^='#']")?.getAttribute("href");
    const element = address && document.getElementById(decodeURIComponent(address.slice(1)));
    if (!element || !scope.contains(element) || !element.closest("[hidden]")) return;
    for (const control of [input, ...menus]) control.value = "";
    filter();
  });

  box.addEventListener("input", filter);
  box.hidden = false;
}

// What is folded on the screen is wanted on paper, unless it is marked as optional.
addEventListener("beforeprint", () => {
  const folded = document.querySelectorAll("details:not([open], [data-optional])");
  for (const details of folded) details.open = true;
  addEventListener("afterprint", () => folded.forEach((details) => (details.open = false)), { once: true });
});
