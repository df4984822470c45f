// Buttons that save a learner's progress to a file, load such a file, and erase it all.
function progressButtons(el) {
  const LARGEST = 2 ** 20;
  const MESSAGE = "primer-progress-message";
  el.innerHTML = `
    <button type="button" value="save">Save progress</button>
    <button type="button" value="load">Load progress</button>
    <button type="button" value="erase">Erase progress</button>
    <input type="file" accept=".json,application/json" aria-label="A saved progress file" hidden>
    <p role="status"></p>`;
  const [chooser, status] = ["input", "p"].map((tag) => el.querySelector(tag));
  const say = (text) => (status.textContent = text);

  // The questions on a page show what was remembered when they were drawn.
  function sayAfresh(text) {
    if (!globalThis.primerPage) return say(`${text} Run a chapter's cells again to see the change.`);
    withSession(() => sessionStorage.setItem(MESSAGE, text));
    location.reload();
  }

  function save() {
    const file = new Blob([JSON.stringify(primerMemory.read())], { type: "application/json" });
    const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: "primer-progress.json" });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
    say("Saved as primer-progress.json, with your downloads.");
  }

  async function parsed(file) {
    const { format, version } = primerMemory.blank();
    const foreign = "It is not a progress file of this primer.";
    if (file.size > LARGEST) throw new Error(foreign);
    const text = await file.text();
    let saved;
    try {
      saved = JSON.parse(text);
    } catch {
      throw new Error(text.includes(format) ? "It is damaged, or was cut short." : foreign);
    }
    if (saved?.format !== format) throw new Error(foreign);
    if (saved.version > version) throw new Error("It was saved by a later version of the primer. Load it there.");
    if (saved.version !== version || !primerMemory.isSound(saved)) throw new Error("It is damaged.");
    return saved;
  }

  // What is done outranks what is only begun. Otherwise the later stands, but a finished chapter stays so.
  const MERGE = {
    answers: (earlier, later) => (earlier.done && !later.done ? earlier : later),
    pages: (earlier, later) => ({
      ...earlier,
      ...later,
      done: earlier.done > (later.done ?? 0) ? earlier.done : later.done,
      finished: earlier.finished || later.finished || false,
    }),
  };

  async function load(file) {
    let saved;
    try {
      saved = await parsed(file);
    } catch (error) {
      return say(`“${file.name}” was not loaded. ${error.message} Your progress here is unchanged.`);
    }
    primerMemory.change((all) => {
      for (const part of ["answers", "pages"]) {
        const merged = new Map(Object.entries(all[part]));
        for (const [name, theirs] of Object.entries(saved[part])) {
          const mine = merged.get(name);
          merged.set(name, mine ? MERGE[part](...[theirs, mine].sort((one, other) => one.at - other.at)) : theirs);
        }
        all[part] = Object.fromEntries(merged);
      }
    });
    if (primerMemory.isLasting()) sayAfresh("Your progress was loaded.");
    else say("Your progress was loaded, but this browser does not let the primer keep it past this page.");
  }

  function erase() {
    if (!confirm("Erase your guesses, answers and finished chapters from this browser? Files that you saved are kept.")) return;
    primerMemory.erase();
    withSession(() => Object.keys(sessionStorage).forEach((name) => name.startsWith("primer-inputs") && sessionStorage.removeItem(name)));
    sayAfresh("Your progress was erased.");
  }

  function withSession(use) {
    try {
      use();
    } catch {
      // Storage is blocked, so nothing was kept in it.
    }
  }

  el.addEventListener("click", ({ target }) => ({ save, erase, load: () => chooser.click() })[target.value]?.());
  chooser.addEventListener("change", async () => {
    if (chooser.files[0]) await load(chooser.files[0]);
    chooser.value = "";
  });
  withSession(() => {
    say(sessionStorage.getItem(MESSAGE) ?? "");
    sessionStorage.removeItem(MESSAGE);
  });
  return status.textContent;
}
