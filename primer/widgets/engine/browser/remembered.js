// Outside the course, which has its own watch, a question says when no kernel is there to mark it.
function watchKernel(model, el) {
  if (globalThis.primerPage) return;
  const note = Object.assign(document.createElement("p"), {
    role: "status",
    textContent: "Python is not answering, so the buttons do nothing. If the notebook is not busy, run this cell again.",
    style: "border-left: 4px solid #d55e00; padding: 0.3em 0.7em",
  });
  let late;
  const ask = () => {
    late ??= setTimeout(() => el.append(note), 6000);
    try {
      model.send({ need: "reply" });
    } catch {
      // The silence is noticed above.
    }
  };
  model.on("msg:custom", ({ reply }) => {
    if (!reply) return;
    late = clearTimeout(late);
    note.remove();
  });
  for (const kind of ["click", "submit"]) el.addEventListener(kind, ask, true);
  ask();
}

// The browser's half of `Remembered`. Call it from `render`, and call what it returns on leaving.
function remember(model, el) {
  const key = model.get("_key");
  const mark = () => {
    el.dataset.primerKey = key;
    el.toggleAttribute("data-primer-done", Boolean(primerMemory.read().answers[key]?.done));
  };
  const receive = (message) => {
    if (message.restored) {
      delete el.dataset.restoring;
      dispatchEvent(new Event("primer:memory"));
    }
    if (message.remember) {
      primerMemory.change((all) => (all.answers[key] = { ...message.remember, at: Date.now() }));
      mark();
      dispatchEvent(new Event("primer:kept"));
    }
    if (message.answer) el.dispatchEvent(new CustomEvent("primer:answer", { bubbles: true, detail: message.answer }));
  };
  model.on("msg:custom", receive);
  watchKernel(model, el);
  mark();
  const { answers } = primerMemory.read();
  const history = Object.fromEntries(Object.entries(answers).map(([name, each]) => [name, Boolean(each.missed)]));
  const wantsHistory = model.get("_wants_history") && Object.keys(history).length > 0;
  if (answers[key] || wantsHistory) {
    el.dataset.restoring = "";
    model.send({ restore: answers[key]?.state ?? null, missed: wantsHistory ? history : {} });
  }
  requestAnimationFrame(() => dispatchEvent(new Event("primer:memory")));
  return () => model.off("msg:custom", receive);
}
