// What a view asks of its kernel besides frames, and what it does when there is no reply.

const PATIENCE = 6000;

function ask(model, message) {
  try {
    model.send(message);
  } catch {
    // With no kernel the reply never comes, which is noticed where it is awaited.
  }
}

// One copy of Vega serves the page. The course's template starts loading it; elsewhere the
// kernel sends it. Every view asks after a wait, in case the first one's kernel has gone.
function vegaFor(model) {
  globalThis.primerVega ??= new Promise((resolve, reject) => {
    globalThis.primerVegaWanted = { resolve, reject, askedAt: -Infinity };
  });
  const again = () => {
    const wanted = globalThis.primerVegaWanted;
    if (!wanted) return;
    if (performance.now() - wanted.askedAt > 15000) {
      wanted.askedAt = performance.now();
      ask(model, { need: "vega" });
    }
    setTimeout(again, 2000);
  };
  model.on("msg:custom", (message, buffers) => {
    const wanted = globalThis.primerVegaWanted;
    if (!wanted || !("vega" in message)) return;
    delete globalThis.primerVegaWanted;
    if (message.vega) return wanted.resolve(import(URL.createObjectURL(new Blob(buffers, { type: "text/javascript" }))));
    delete globalThis.primerVega;
    wanted.reject(new Error(message.why));
  });
  again();
  return globalThis.primerVega;
}

// Jupyter stores the text that a widget had when it was first shown. Editing that in place
// brings it up to date; replacing the output would draw the widget afresh under the user's hand.
function storeTexts(model, texts) {
  const notebook = model.widget_manager?.context?.model;
  for (const cell of notebook?.sharedModel?.cells ?? []) {
    cell.youtputs?.forEach((output) => {
      const data = output.get("data");
      const text = texts[data?.["application/vnd.jupyter.widget-view+json"]?.model_id];
      if (text === undefined || text === data["text/plain"]) return;
      if (Reflect.set(data, "text/plain", text)) notebook.dirty = true;
    });
  }
}

// Returns a function that asks whether the kernel is there. The course's pages have their own watch.
function kernelWatch(model, onSilence, onReply) {
  if (globalThis.primerPage) return () => {};
  let soon, late;
  model.on("msg:custom", ({ texts }) => {
    if (!texts) return;
    late = clearTimeout(late);
    storeTexts(model, texts);
    onReply();
  });
  return () => {
    late ??= setTimeout(onSilence, PATIENCE);
    clearTimeout(soon);
    soon = setTimeout(() => ask(model, { need: "texts" }), 80);
  };
}

// A page of the course that is loaded again, as after a lost kernel, gets its numbers back.
// Returns the function that notes them.
function inputKeeper(model, el) {
  const cell = el.closest(".book-outputs");
  if (!cell) return () => {};
  const name = `primer-inputs ${location.pathname} ${cell.id} ${el.parentNode.firstChild.textContent}`;
  try {
    const kept = JSON.parse(sessionStorage.getItem(name)) ?? {};
    const reloaded = performance.getEntriesByType("navigation")[0]?.type === "reload";
    if (reloaded && Object.keys(kept).length) ask(model, { inputs: kept });
    else sessionStorage.removeItem(name);
    return (inputs) => inputs && sessionStorage.setItem(name, JSON.stringify(inputs));
  } catch {
    return () => {};
  }
}
