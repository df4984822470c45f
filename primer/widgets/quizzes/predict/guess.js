// Takes a guess, and then shows it beside the truth. Python reads it, and has escaped the HTML.

const SKELETON = `
  <form novalidate>
    <p class="primer-guess-question"></p>
    <fieldset class="primer-guess-choices"><legend>Pick one</legend></fieldset>
    <div class="primer-guess-scale"><svg aria-hidden="true" width="100%"></svg></div>
    <div class="primer-guess-entry">
      <span class="primer-guess-boxes"></span>
      <button type="button" value="guess">Check my guess</button>
      <button type="button" value="skip">Skip</button>
    </div>
    <p class="primer-guess-problem" role="alert"></p>
    <p class="primer-guess-result"><span class="primer-guess-gap" tabindex="-1"></span>
      <button type="button" value="again">Guess again</button></p>
    <p class="primer-guess-then"></p>
  </form>`;

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function render({ model, el }) {
  el.innerHTML = SKELETON;
  const form = el.querySelector("form");
  const part = (name) => el.querySelector(`.primer-guess-${name}`);
  const asked = model.get("_frame");
  const isChoice = asked.kind === "choice";
  let acted = false;

  part("question").id = `primer-guess-${Math.random().toString(36).slice(2)}`;
  part("question").innerHTML = `<b>Predict.</b> ${asked.question}`;
  part("choices").setAttribute("aria-describedby", part("question").id);
  for (const value of asked.choices) {
    part("choices").append(element("label", {}, element("input", { type: "radio", name: "choice", value }), element("span", {}, value)));
  }
  const names = { number: ["Your guess"], range: ["From", "to"], line: asked.across?.map((end) => `In ${end}`) };
  const boxes = (names[asked.kind] ?? []).map((name) => {
    const box = element("input", { type: "text", autocomplete: "off", maxLength: 30 });
    box.setAttribute("aria-describedby", part("question").id);
    part("boxes").append(element("label", {}, `${name} `, box), " ");
    return box;
  });
  if (!isChoice) part("boxes").append(asked.unit);

  // Only for the mark on the scale. What counts is Python's reading of the text.
  const typed = () => {
    const numbers = boxes.map((box) => parseFloat(box.value.replaceAll(/,(?=\d{3})/g, "").replace(",", ".")));
    return numbers.length && numbers.every(Number.isFinite) ? [numbers[0], numbers.at(-1)] : undefined;
  };
  const scale = new Scale(part("scale").firstChild, (guess) => {
    boxes.forEach((box, at) => (box.value = guess[at]));
    edited();
  });
  function edited() {
    part("problem").textContent = "";
    if (!isChoice) scale.draw(model.get("_frame"), typed());
  }

  let late;
  function send(action) {
    acted = true;
    const response = isChoice ? new FormData(form).get("choice") : boxes.map((box) => box.value.trim());
    clearTimeout(late);
    late = setTimeout(() => (part("problem").textContent = "Python is not answering, so this cannot go on. Run the cell, or load the page, again."), 15000);
    model.send({ action, response });
  }

  // The explanation is the notebook's next cell. JupyterLab may draw that only as it comes in sight.
  let followed = {};
  function followCover() {
    const explain = el.closest(".jp-Cell, .book-outputs")?.nextElementSibling?.querySelector("details.primer-explain");
    const { covered } = model.get("_frame");
    if (!explain || (explain === followed.explain && covered === followed.covered)) return;
    // Opening it is one more way to skip.
    explain.ontoggle = () => explain.open && model.get("_frame").covered && send("skip");
    explain.open = !covered;
    followed = { explain, covered };
  }

  function show() {
    clearTimeout(late);
    const frame = model.get("_frame");
    const guessed = "guess" in frame;
    el.dataset.state = frame.covered ? "covered" : guessed ? "guessed" : "open";
    part("choices").hidden = !(isChoice && frame.covered);
    part("scale").hidden = isChoice || !(frame.covered || (guessed && !frame.on_chart));
    part("entry").hidden = !frame.covered;
    part("result").hidden = frame.covered;
    part("result").lastElementChild.hidden = frame.reveal_all;
    part("result").lastElementChild.textContent = guessed ? "Guess again" : "Cover it again";
    part("problem").textContent = frame.problem ?? "";
    part("gap").innerHTML = frame.gap ?? "";
    part("then").innerHTML = frame.then ? `<b>Try.</b> ${frame.then}` : "";
    if (!isChoice) scale.draw(frame, typed());
    followCover();
    if (acted && !frame.problem) {
      (frame.covered ? form.querySelector("input") : part("gap")).focus({ preventScroll: true });
      // Once the widget has drawn, as much of it as fits comes into sight.
      const mayGlide = !frame.covered && !matchMedia("(prefers-reduced-motion: reduce)").matches;
      if (mayGlide) setTimeout(() => el.closest(".primer-predict")?.scrollIntoView({ block: "nearest", behavior: "smooth" }), 350);
    }
    acted = false;
    if (frame.reveal_all === primerMemory.revealsAll()) delete el.dataset.revealing;
  }

  let revealing = asked.reveal_all;
  function followSwitch() {
    if (revealing === primerMemory.revealsAll()) return;
    revealing = primerMemory.revealsAll();
    el.dataset.revealing = "";
    model.send({ action: "reveal", all: revealing });
  }

  form.addEventListener("click", ({ target }) => target.matches("button") && send(target.value));
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("input", edited);
  form.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.shiftKey || !event.target.matches("input")) return;
    event.preventDefault();
    if (!event.repeat) send("guess");
  });
  // JupyterLab would take Enter and the arrows for its shortcuts, unless the focused element objects.
  form.addEventListener("focusin", (event) => (event.target.dataset.lmSuppressShortcuts = "true"));
  // A facilitator's second vote asks again.
  el.addEventListener("primer:ask-again", () => model.send({ action: "again" }));

  model.on("change:_frame", show);
  addEventListener("primer:memory", followSwitch);
  const watching = setInterval(followCover, 300);
  const forget = remember(model, el);
  show();
  followSwitch();
  return () => {
    clearInterval(watching);
    removeEventListener("primer:memory", followSwitch);
    forget();
  };
}

export default { render };
