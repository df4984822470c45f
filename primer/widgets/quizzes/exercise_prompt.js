// The heading and the prompt of a question. Python has escaped whatever is set here as HTML.

// A link names a notebook beside this one. JupyterLab's address may not say where that is, or
// may name a workspace that a second tab cannot share.
function linkInLab(link) {
  if (!link?.closest(".jp-NotebookPanel") || link.getAttribute("href").includes("/")) return;
  const { baseUrl } = JSON.parse(document.getElementById("jupyter-config-data").textContent);
  const folder = location.pathname.match(/\/(?:tree|notebooks)\/(.*\/)?[^/]*$/)?.[1] ?? "";
  link.href = `${baseUrl}lab/tree/${folder}${link.getAttribute("href")}`;
}

function render({ model, el }) {
  el.innerHTML = `<p class="primer-exercise-title"></p>
    <progress aria-label="Questions done" hidden></progress>
    <div class="primer-exercise-prompt" tabindex="-1"></div>`;
  const [title, progress, prompt] = el.children;
  let written;
  function show() {
    const frame = model.get("_frame");
    if (!frame.id) return;
    const [value, max] = frame.progress ?? [0, 1];
    Object.assign(progress, { max, value, hidden: !frame.progress });
    Object.assign(title, { id: `${frame.id}-title`, textContent: frame.title });
    prompt.id = `${frame.id}-prompt`;
    if (frame.prompt === written) return;
    prompt.innerHTML = written = frame.prompt;
    // When a chart comes or goes, the form is drawn afresh and cannot hand on the focus itself.
    if (el.closest(".primer-exercise")?.hasAttribute("data-pressed")) prompt.focus();
  }
  for (const kind of ["focusin", "pointerover", "click"]) {
    prompt.addEventListener(kind, ({ target }) => linkInLab(target.closest("a")), true);
  }
  model.on("change:_frame", show);
  show();
  return () => model.off("change:_frame", show);
}

export default { render };
