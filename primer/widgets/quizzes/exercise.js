// Takes the response to a question and sends back button presses. All marking, arithmetic and
// wording is done in Python, which has escaped whatever is set here as HTML.

const SKELETON = `
  <form novalidate>
    <div class="primer-exercise-response"></div>
    <div class="primer-exercise-buttons"></div>
    <div role="status" aria-atomic="false">
      <div class="primer-exercise-feedback"></div>
      <div class="primer-exercise-hint"></div>
      <div class="primer-exercise-working"></div>
    </div>
    <p class="primer-exercise-source"></p>
  </form>`;
const LEGENDS = { choice: "Pick one answer", draft: "The draft: pick the faulty sentence" };
const PAUSE = 350;

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function responseFields({ id, kind, options, response, unit, instruction }) {
  const described = (field, ...parts) => {
    field.setAttribute("aria-describedby", ["title", "prompt", ...parts].map((each) => `${id}-${each}`).join(" "));
    return field;
  };
  if (options) {
    const labels = options.map((html, value) => {
      const radio = element("input", { type: "radio", name: "response", value, checked: value === response });
      return element("label", {}, radio, element("span", { innerHTML: html }));
    });
    const legend = element("legend", { textContent: LEGENDS[kind] });
    return [described(element("fieldset", { className: `primer-exercise-${kind}` }, legend, ...labels))];
  }
  if (kind === "paragraph") {
    const box = element("textarea", { name: "response", rows: 7, maxLength: 2000, value: response });
    return [element("label", { className: "primer-exercise-paragraph" }, "Your paragraph", described(box))];
  }
  if (kind !== "number") return [];
  // No decimal keypad: on a tablet it has no minus sign, and no brackets.
  const box = element("input", { type: "text", name: "response", autocomplete: "off", value: response });
  Object.assign(box, { maxLength: 160, spellcheck: false, autocapitalize: "off" });
  const help = `${instruction} You can type arithmetic, such as 12/800*1000.`;
  return [
    element("label", {}, "Your answer ", described(box, "instruction"), ` ${unit}`),
    element("span", { className: "primer-exercise-sum", ariaLive: "polite" }),
    element("small", { id: `${id}-instruction`, textContent: help }),
  ];
}

// A first try in a warm-up or a test also says whether that exercise should come back.
function noteMiss({ key, exercise, attempt, right }) {
  if (!exercise || attempt !== 1 || key.startsWith("exercise:")) return;
  primerMemory.change(({ answers }) => {
    const name = `exercise:${exercise}`;
    answers[name] = { state: null, done: false, at: 0, ...answers[name], missed: !right };
  });
}

function render({ model, el }) {
  el.innerHTML = SKELETON;
  const form = el.querySelector("form");
  const part = (name) => el.querySelector(`.primer-exercise-${name}`);
  const typed = () => new FormData(form).get("response") ?? "";
  let last = {};
  let pause;

  const send = (action, more) => model.send({ action, serial: last.serial, response: typed(), ...more });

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
    part("source").textContent = frame.source ?? "";
    if (isNew) part("response").replaceChildren(...responseFields(frame));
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
    if (isNew && hasFocus) el.closest(".primer-exercise")?.querySelector(".primer-exercise-prompt")?.focus();
    if (!isNew) el.closest(".primer-exercise")?.removeAttribute("data-pressed");
    last = frame;
  }

  function showSum(message) {
    if (message.typed !== typed() || !part("sum")) return;
    part("sum").textContent = message.comes_to && `= ${message.comes_to}`;
  }

  let pressed;
  part("buttons").addEventListener("click", ({ target, detail }) => {
    // The second half of a double click must not press what the button has just become.
    if (!target.matches("button") || (detail > 1 && target.value !== pressed)) return;
    pressed = target.value;
    el.closest(".primer-exercise")?.toggleAttribute("data-pressed", true);
    send(pressed);
  });
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.shiftKey || !event.target.matches("input")) return;
    event.preventDefault();
    el.closest(".primer-exercise")?.toggleAttribute("data-pressed", true);
    if (!event.repeat) send(Object.keys(last.buttons)[0]);
  });
  form.addEventListener("input", ({ target }) => {
    // A verdict must not stand beside a response that has since been changed.
    part("feedback").replaceChildren();
    part("sum")?.replaceChildren();
    clearTimeout(pause);
    if (target.type !== "radio") pause = setTimeout(() => target.isConnected && send("typing"), PAUSE);
  });
  // JupyterLab would take Enter and the arrows for its shortcuts, unless the focused element objects.
  form.addEventListener("focusin", (event) => (event.target.dataset.lmSuppressShortcuts = "true"));
  el.addEventListener("primer:answer", ({ detail }) => noteMiss(detail));
  el.addEventListener("primer:ask-again", (event) => send("ask again", { seed: event.detail?.seed }));

  model.on("change:_frame", show);
  model.on("msg:custom", showSum);
  show();
  const forget = remember(model, el);
  // Only a live page gets fresh numbers, so that a stored notebook is always the same.
  if (last.fresh && !("restoring" in el.dataset)) {
    el.dataset.restoring = "";
    model.send({ restore: null });
  }
  return () => {
    clearTimeout(pause);
    forget();
    model.off("change:_frame", show);
    model.off("msg:custom", showSum);
  };
}

export default { render };
