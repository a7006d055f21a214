// Searching and paging for the table of findings. It only hides rows, and writes no markup.
"use strict";

const PAGE = 50;

function setUp(filters) {
  const [search, severity, status, more] = ["search", "severity", "status", "more"].map((id) =>
    document.getElementById(id),
  );
  const rows = [...document.querySelectorAll(".findings tbody tr")].map((element) => {
    const phrases = JSON.parse(element.dataset.phrases).map((phrase) => phrase.toLowerCase());
    const [, ...columns] = [...element.cells].map((cell) => cell.textContent);
    const sentence = element.querySelector(".sentence")?.textContent ?? "";
    return { element, phrases, text: [...phrases, sentence, ...columns].join("\n").toLowerCase() };
  });
  let limit = PAGE;

  // In quotes, the query is a whole entry, so that "b" does not find every word with a b.
  function matching() {
    const query = search.value.trim().toLowerCase();
    const entry = /^"(.+)"$/.exec(query)?.[1];
    const words = query.split(/\s+/);
    return rows.filter(
      ({ element, phrases, text }) =>
        (!severity.value || element.dataset.severity === severity.value) &&
        (entry ? phrases.includes(entry) : words.every((word) => text.includes(word))),
    );
  }

  function show(count = PAGE) {
    limit = count;
    const found = matching();
    const shown = new Set(found.slice(0, limit));
    for (const row of rows) row.element.hidden = !shown.has(row);
    more.hidden = found.length <= limit;
    status.textContent = found.length
      ? `Showing ${shown.size} of ${found.length.toLocaleString("en")}`
      : "No finding here matches";
    return found;
  }

  search.addEventListener("input", () => show());
  severity.addEventListener("change", () => show());
  more.addEventListener("click", () => {
    const firstNew = limit;
    show(limit + 4 * PAGE)[firstNew].element.querySelector("summary").focus();
  });
  for (const node of document.querySelectorAll("[data-phrase]")) {
    node.addEventListener("click", (event) => {
      event.preventDefault();
      search.value = `"${node.dataset.phrase}"`;
      severity.value = "";
      for (const { element } of show()) element.querySelector("details").open = true;
      filters.closest("section").scrollIntoView();
      search.focus({ preventScroll: true });
    });
  }
  document.addEventListener("keydown", (event) => {
    if (event.key === "/" && event.target !== search && !event.ctrlKey && !event.metaKey) {
      event.preventDefault();
      search.focus();
      search.select();
    }
  });
  filters.hidden = false;
  show();
}

const filters = document.getElementById("filters");
if (filters) setUp(filters);
