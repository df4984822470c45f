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
