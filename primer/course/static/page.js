// Puts each cell's outputs in their place, and tells the learner when the page is no longer live.
globalThis.primerPage = (() => {
  const { baseUrl, xsrf } = document.currentScript.dataset;
  const notice = document.getElementById("book-notice");
  const contents = document.getElementById("book-contents");
  let failed = false;

  function say(message) {
    if ((notice.firstChild?.textContent ?? "") === message) return;
    notice.replaceChildren();
    if (!message) return;
    const text = Object.assign(document.createElement("p"), { textContent: message });
    const reload = Object.assign(document.createElement("button"), {
      className: "book-button",
      textContent: "Reload the page",
      onclick: () => location.reload(),
    });
    notice.append(text, reload);
  }

  function fail(message) {
    if (failed) return;
    failed = true;
    say(`${message} Reload the page to start again.`);
    for (const cell of document.querySelectorAll(".book-outputs")) {
      delete cell.dataset.waiting;
      // A slider that still moved would stand beside an answer to other numbers.
      cell.inert = true;
    }
  }

  function showOutputs(index, outputs) {
    const cell = document.getElementById(`book-cell-${index}`);
    for (const output of outputs) {
      const script = document.createElement("script");
      script.type = primerInternals.OUTPUT_TYPE;
      script.textContent = JSON.stringify(output);
      cell.appendChild(document.createElement("div")).append(script);
    }
    const settle = () => {
      // A widget's panel holds only a line of text until the widget, or its error, arrives.
      const drawn = cell.querySelector(".jp-OutputArea-output > *, .jupyter-widgets");
      if (outputs.length && !drawn) return;
      delete cell.dataset.waiting;
      observer.disconnect();
    };
    const observer = new MutationObserver(settle);
    observer.observe(cell, { childList: true, subtree: true });
    settle();
  }

  // For the course's own routes. A hub wants the token even when a script only reads.
  function ask(path, options = {}) {
    const headers = { "X-XSRFToken": xsrf, ...options.headers };
    return fetch(baseUrl + path, { signal: AbortSignal.timeout(20_000), ...options, headers });
  }

  function sayGoodbye(path) {
    navigator.sendBeacon(baseUrl + path, new URLSearchParams({ _xsrf: xsrf }));
  }

  contents.addEventListener("click", (event) => {
    if (event.target.closest("a") && contents.matches(":popover-open")) contents.hidePopover();
  });

  return { ask, baseUrl, fail, say, sayGoodbye, showOutputs, hasFailed: () => failed };
})();
