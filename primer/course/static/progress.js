// Shows what the browser remembers: in the contents, at a chapter's end, and as a record to print.
(() => {
  const { page: here } = document.currentScript.dataset;
  const byId = (name) => document.getElementById(`book-${name}`);
  const made = (tag, properties, ...children) => {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children);
    return element;
  };
  const write = (element, text) => element.textContent === text || (element.textContent = text);
  const chapters = [...document.querySelectorAll("#book-contents a[data-chapter]")].map((link) => ({
    link,
    name: link.dataset.chapter,
    title: link.textContent.trim().replace(/^(\d+)\s+/, "$1. "),
    mark: link.appendChild(made("span", { className: "book-mark" })),
  }));
  const isChapter = chapters.some(({ name }) => name === here);
  const note = (changes) => primerMemory.change((all) => (all.pages[here] = { ...all.pages[here], ...changes, at: Date.now() }));
  const day = (time) => new Date(time).toLocaleDateString("en-US", { dateStyle: "long" });

  const asked = () => [...document.querySelectorAll("main [data-primer-key]")];
  // From what is remembered, since another tab may have answered or erased.
  function left() {
    const { answers } = primerMemory.read();
    return asked().filter((each) => !answers[each.dataset.primerKey]?.done);
  }
  const questions = () => ({ done: asked().length - left().length, total: asked().length });

  // The chapter last worked on, or the next unfinished one after it.
  function placeToResume(pages) {
    const last = chapters.filter(({ name }) => pages[name]).sort((one, other) => pages[other.name].at - pages[one.name].at)[0];
    if (!last) return undefined;
    const at = chapters.indexOf(last);
    return [...chapters.slice(at), ...chapters.slice(0, at)].find(({ name }) => !pages[name]?.finished);
  }

  function showContents(pages, finished) {
    for (const { name, mark } of chapters) {
      const { done, total } = pages[name] ?? {};
      const share = done > 0 && total >= done ? `${Number(done)} of ${Number(total)}` : "";
      write(mark, pages[name]?.finished ? "✓ Finished" : share);
    }
    write(byId("tally"), `${finished.length} of ${chapters.length} chapters finished`);
    const next = placeToResume(pages);
    for (const link of document.querySelectorAll(".book-resume")) {
      link.hidden = !next;
      if (!next) continue;
      const section = pages[next.name]?.section;
      link.href = `${next.link.href}${section ? `#${encodeURIComponent(section)}` : ""}`;
      write(link, `Resume: ${next.title}`);
    }
  }

  function showEnd(pages, finished) {
    const { done, total } = questions();
    const isFinished = Boolean(pages[here]?.finished);
    const tally = total ? `You have done ${done} of this chapter's ${total} questions.` : "";
    const kept = primerMemory.isLasting() ? "" : " This browser will forget that when you leave the page.";
    write(byId("end").querySelector("p"), `${isFinished ? "✓ Finished. " : ""}${tally}${kept}`);
    byId("left").hidden = done === 0 || done === total;
    write(byId("finish"), isFinished ? "Mark as not finished" : "Mark this chapter finished");
    byId("end").querySelector("a")?.toggleAttribute("hidden", finished.length < chapters.length);
  }

  function showRecord(pages, finished) {
    const name = byId("learner").value.trim() || "A learner";
    const isComplete = finished.length === chapters.length;
    const rows = finished.map((each) => made("tr", {}, made("td", {}, each.title), made("td", {}, day(pages[each.name].finished))));
    const headings = made("tr", {}, made("th", {}, "Chapter"), made("th", {}, "Finished on"));
    byId("print").disabled = !finished.length;
    byId("sheet").replaceChildren(
      made("h3", {}, isComplete ? "Record of completion" : "Record of progress"),
      made("p", {}, made("strong", {}, name), ` reports finishing ${isComplete ? "all" : `${finished.length} of the`} ${chapters.length} chapters of `, made("em", {}, "The small numbers primer"), "."),
      finished.length ? made("table", {}, made("thead", {}, headings), made("tbody", {}, ...rows)) : "",
      made("p", {}, `Made on ${day(Date.now())}. This record is self-reported: it comes from the learner's own browser, and nobody has checked it. It is not a certificate, and carries no credit.`),
    );
  }

  function show() {
    const { pages } = primerMemory.read();
    const finished = chapters.filter(({ name }) => pages[name]?.finished);
    showContents(pages, finished);
    byId("forgets").hidden = primerMemory.isLasting();
    if (isChapter) showEnd(pages, finished);
    if (byId("sheet")) showRecord(pages, finished);
    byId("reveal").setAttribute("aria-checked", primerMemory.revealsAll());
  }

  if (isChapter) {
    byId("finish").addEventListener("click", () => note({ ...questions(), finished: !primerMemory.read().pages[here]?.finished && Date.now() }));
    byId("left").addEventListener("click", () => {
      const [first] = left();
      first.closest(".book-outputs").scrollIntoView();
      [...first.querySelectorAll("input, button")].find((each) => each.checkVisibility())?.focus({ preventScroll: true });
    });
    addEventListener("primer:kept", () => {
      const { done, total } = questions();
      const isWhole = done === total && !document.querySelector("[data-waiting]");
      note({ done, total, finished: primerMemory.read().pages[here]?.finished || (isWhole && Date.now()) });
    });
    // Only the learner's own scrolling counts, so that a page opened after an erasure leaves no trace.
    let isReading, late;
    for (const kind of ["wheel", "touchmove", "keydown", "pointerdown"]) byId("main").addEventListener(kind, () => (isReading = true), { passive: true });
    addEventListener("scroll", () => {
      clearTimeout(late);
      late = setTimeout(() => {
        const section = [...document.querySelectorAll("main h2")].findLast((each) => each.getBoundingClientRect().top < innerHeight / 2)?.id;
        if (isReading && section) note({ section });
      }, 600);
    });
  }

  byId("record")?.replaceChildren(
    made("p", { className: "book-entrance" },
      made("label", {}, "Your name ", made("input", { id: "book-learner", autocomplete: "off", maxLength: 80, oninput: show })),
      made("button", { id: "book-print", className: "book-button", type: "button", onclick: () => print() }, "Print the record")),
    made("div", { id: "book-sheet" }),
  );

  // An address with ?reveal=all hands it on to the other pages, until the switch is turned off.
  function passOnReveal() {
    const search = new URLSearchParams(location.search).get("reveal") === "all" ? "?reveal=all" : "";
    for (const link of document.querySelectorAll("#book-contents li > a:not([href^='#']), .book-turn a")) link.search = search;
  }
  byId("reveal").addEventListener("click", () => {
    primerMemory.revealAll(!primerMemory.revealsAll());
    const address = new URL(location);
    address.searchParams.delete("reveal");
    history.replaceState(history.state, "", address);
    passOnReveal();
  });
  passOnReveal();
  if (primerMemory.revealsAll()) document.querySelectorAll("details.primer-explain").forEach((each) => (each.open = true));

  const said = progressButtons(byId("file"));
  if (said && !byId("contents").checkVisibility()) byId("contents").showPopover();
  addEventListener("primer:memory", show);
  show();
})();
