// Shows a question and sends back button presses. All marking and wording is done in Python,
// which has escaped whatever is set here as HTML.

const SKELETON = `
  <form novalidate>
    <p class="primer-exercise-title"></p>
    <progress aria-label="Questions done" hidden></progress>
    <div class="primer-exercise-prompt" tabindex="-1"></div>
    <div class="primer-exercise-response"></div>
    <div class="primer-exercise-buttons"></div>
    <div role="status" aria-atomic="false">
      <div class="primer-exercise-feedback"></div>
      <div class="primer-exercise-hint"></div>
      <div class="primer-exercise-working"></div>
    </div>
    <p class="primer-exercise-source"></p>
  </form>`;

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function responseFields(frame, id) {
  if (frame.options) {
    const legend = element("legend", { textContent: "Pick one answer" });
    const options = frame.options.map((html, value) => {
      const radio = element("input", { type: "radio", name: "response", value });
      return element("label", {}, radio, element("span", { innerHTML: html }));
    });
    const fieldset = element("fieldset", {}, legend, ...options);
    fieldset.setAttribute("aria-describedby", `${id}-prompt`);
    return [fieldset];
  }
  if (!frame.instruction) return [];
  // No decimal keypad: on a tablet it has no minus sign.
  const box = element("input", { type: "text", name: "response", autocomplete: "off" });
  Object.assign(box, { maxLength: 80, spellcheck: false });
  box.setAttribute("aria-describedby", `${id}-prompt ${id}-instruction`);
  return [
    element("label", {}, "Your answer ", box, ` ${frame.unit}`),
    element("small", { id: `${id}-instruction`, textContent: frame.instruction }),
  ];
}

// A link names a notebook beside this one. JupyterLab's address may not say where that is, or
// may name a workspace that a second tab cannot share.
function linkInLab(el) {
  if (!el.closest(".jp-NotebookPanel")) return;
  const { baseUrl } = JSON.parse(document.getElementById("jupyter-config-data").textContent);
  const folder = location.pathname.match(/\/(?:tree|notebooks)\/(.*\/)?[^/]*$/)?.[1] ?? "";
  for (const link of el.querySelectorAll("a")) {
    link.href = `${baseUrl}lab/tree/${folder}${link.getAttribute("href")}`;
  }
}

function render({ model, el }) {
  el.innerHTML = SKELETON;
  const id = `primer-exercise-${Math.random().toString(36).slice(2)}`;
  const form = el.querySelector("form");
  const part = (name) => el.querySelector(`.primer-exercise-${name}`);
  part("prompt").id = `${id}-prompt`;
  let last = {};

  const send = (action) =>
    model.send({ action, serial: last.serial, response: new FormData(form).get("response") ?? "" });

  // Buttons are kept and relabeled, so that the keyboard's place is not lost.
  function showButtons(buttons) {
    const row = part("buttons");
    const wanted = Object.entries(buttons);
    const focused = row.contains(document.activeElement) && document.activeElement;
    const was = focused && focused.value;
    while (row.children.length > wanted.length) row.lastChild.remove();
    wanted.forEach(([value, textContent], at) => {
      const button = row.children[at] ?? row.appendChild(element("button", { type: "button" }));
      Object.assign(button, { value, textContent });
    });
    if (focused && was in buttons) row.querySelector(`[value="${was}"]`).focus();
    else if (focused && !focused.isConnected) row.firstChild.focus();
  }

  function show() {
    const frame = model.get("_frame");
    if (!frame.serial) return;
    const hasFocus = el.contains(document.activeElement);
    const isNew = frame.serial !== last.serial;
    part("title").textContent = frame.title;
    part("source").textContent = frame.source ?? "";
    const [value, max] = frame.progress ?? [0, 1];
    Object.assign(el.querySelector("progress"), { max, value, hidden: !frame.progress });
    if (isNew) {
      part("prompt").innerHTML = frame.prompt;
      part("response").replaceChildren(...responseFields(frame, id));
    }
    for (const field of form.querySelectorAll("input")) {
      if (field.type === "text") field.readOnly = !("check" in frame.buttons);
      else field.disabled = !("check" in frame.buttons) && !field.checked;
    }
    showButtons(frame.buttons);
    part("feedback").dataset.outcome = frame.outcome ?? "";
    part("feedback").innerHTML = frame.feedback ?? "";
    for (const name of ["hint", "working"]) {
      if (isNew || frame[name] !== last[name]) part(name).innerHTML = frame[name] ?? "";
    }
    if (isNew && hasFocus) part("prompt").focus();
    if (isNew) linkInLab(el);
    last = frame;
  }

  let pressed;
  part("buttons").addEventListener("click", ({ target, detail }) => {
    // The second half of a double click must not press what the button has just become.
    if (!target.matches("button") || (detail > 1 && target.value !== pressed)) return;
    pressed = target.value;
    send(pressed);
  });
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.shiftKey || !event.target.matches("input")) return;
    event.preventDefault();
    if (!event.repeat) send(Object.keys(last.buttons)[0]);
  });
  // A verdict must not stand beside a response that has since been changed.
  form.addEventListener("input", () => part("feedback").replaceChildren());
  // JupyterLab would take Enter and the arrows for its shortcuts, unless the focused element objects.
  form.addEventListener("focusin", (event) => (event.target.dataset.lmSuppressShortcuts = "true"));

  model.on("change:_frame", show);
  show();
  return () => model.off("change:_frame", show);
}

export default { render };
