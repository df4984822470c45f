// What the browser remembers of a learner. It is also the format of a saved progress file:
//
//   { format, version,
//     answers: { KEY: { state, done, missed, at } },   one for each guess, exercise or test
//     pages: { NAME: { done, total, finished, section, at } } }
//
// `state` belongs to the widget, and `at` and `finished` are times in milliseconds.
globalThis.primerMemory ??= (() => {
  const [STORE, REVEAL] = ["primer-progress", "primer-reveal"];
  const blank = () => ({ format: "small-numbers-primer-progress", version: 1, answers: {}, pages: {} });
  // Where storage is blocked or full, what was done lasts as long as the page.
  const unsaved = new Map();
  const fetchItem = (name) => {
    try {
      return unsaved.has(name) ? unsaved.get(name) : localStorage.getItem(name);
    } catch {
      return null;
    }
  };
  const keepItem = (name, text) => {
    try {
      if (text === null) localStorage.removeItem(name);
      else localStorage.setItem(name, text);
      unsaved.delete(name);
    } catch {
      unsaved.set(name, text);
    }
    dispatchEvent(new Event("primer:memory"));
  };
  const isTable = (value) => value?.constructor === Object;
  const isTime = (value) => typeof value === "number" && !Number.isNaN(new Date(value).getTime());
  const isEntry = (each) => isTable(each) && isTime(each.at) && (!each.finished || isTime(each.finished));
  const isSound = (all) =>
    all?.format === blank().format &&
    [all.answers, all.pages].every((part) => isTable(part) && Object.values(part).every(isEntry));
  const soundPart = (part) => Object.fromEntries(Object.entries(isTable(part) ? part : {}).filter(([, each]) => isEntry(each)));

  // A damaged entry is dropped alone: the next change writes back only what was read.
  function read() {
    try {
      const all = JSON.parse(fetchItem(STORE));
      const { format, version } = blank();
      return { ...all, format, version: all.version > version ? all.version : version, answers: soundPart(all.answers), pages: soundPart(all.pages) };
    } catch {
      return blank();
    }
  }

  // Read again for each change, since another tab may have written.
  function change(edit) {
    const all = read();
    edit(all);
    keepItem(STORE, JSON.stringify(all));
  }

  // Known before anything is done, so that the learner can be told in time.
  function isLasting() {
    try {
      localStorage.getItem(STORE);
      return !unsaved.has(STORE);
    } catch {
      return false;
    }
  }

  let revealed = new URLSearchParams(location.search).get("reveal") === "all" || undefined;
  addEventListener("storage", () => dispatchEvent(new Event("primer:memory")));
  return {
    blank,
    isSound,
    read,
    change,
    erase: () => [STORE, REVEAL].forEach((name) => keepItem(name, null)),
    isLasting,
    revealsAll: () => revealed ?? fetchItem(REVEAL) === "all",
    revealAll(wanted) {
      revealed = wanted;
      keepItem(REVEAL, wanted ? "all" : null);
    },
  };
})();
