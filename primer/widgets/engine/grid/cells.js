// A table of text boxes. Python reads what is typed, and says what each box should show.

const HELP = "Type in a cell, or select one and use the sliders or the up and down arrow keys.";
const LABEL_ROOM = 190;
const CELL_ROOM = 66;

function add(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

function render({ model, el }) {
  let boxes = [];
  let names = [];
  let shape;
  let typing;

  // The sliders hold one place's events and population in one group.
  function mark(place, column) {
    const { places } = model.get("state");
    boxes.forEach((line, row) =>
      line.forEach((box, at) => box.classList.toggle("primer-marked", places[row] === place && at === column)),
    );
  }

  // Where the groups do not fit side by side, they run down the page.
  function turn() {
    const groups = boxes[0]?.length ?? 0;
    el.style.setProperty("--primer-groups", groups);
    if (el.clientWidth) el.classList.toggle("primer-grid-turned", el.clientWidth < LABEL_ROOM + CELL_ROOM * groups);
  }

  function addBox(line, row, column) {
    const box = add(add(line, "td"), "input", { type: "text", inputMode: "decimal", size: 1 });
    box.addEventListener("focus", () => {
      mark(model.get("state").places[row], column);
      model.send({ row, column });
    });
    box.addEventListener("input", () => (typing = box));
    box.addEventListener("blur", () => (typing = undefined));
    box.addEventListener("change", () => {
      typing = undefined;
      model.send({ row, column, text: box.value });
    });
    // Tabbing on to the slider would mark every cell on the way, so the keys move it from here.
    box.addEventListener("keydown", (event) => {
      const step = { ArrowUp: 1, ArrowDown: -1 }[event.key];
      if (!step || typing) return;
      event.preventDefault();
      model.send({ row, column, step });
    });
    return box;
  }

  function build({ heading, groups, labels }) {
    el.replaceChildren();
    add(el, "p", { textContent: HELP });
    const table = add(el, "table");
    const top = add(add(table, "thead"), "tr");
    for (const textContent of [heading, ...groups]) add(top, "th", { scope: "col", textContent });
    const body = add(table, "tbody");
    const lines = labels.map(() => add(body, "tr"));
    names = lines.map((line) => add(line, "th", { scope: "row" }));
    boxes = lines.map((line, row) => groups.map((_, column) => addBox(line, row, column)));
    turn();
  }

  function update() {
    const state = model.get("state");
    if (!state) return;
    const next = JSON.stringify([state.groups, state.labels.length]);
    if (next !== shape) build(state);
    shape = next;
    state.labels.forEach((label, row) => {
      names[row].textContent = label;
      boxes[row].forEach((box, column) => {
        box.setAttribute("aria-label", `${label}, ${state.heading.toLowerCase()} ${state.groups[column]}`);
        if (box !== typing) box.value = state.cells[row][column];
      });
    });
    // The answer to an edit can arrive after the learner has moved on to the next cell.
    const row = boxes.findIndex((line) => line.includes(document.activeElement));
    if (row < 0) mark(...state.marked);
    else mark(state.places[row], boxes[row].indexOf(document.activeElement));
  }

  const hide = () => el.classList.toggle("primer-grid-idle", model.get("idle"));
  model.on("change:idle", hide);
  model.on("change:state", update);
  hide();
  update();
  const watcher = new ResizeObserver(() => requestAnimationFrame(turn));
  watcher.observe(el);
  return () => watcher.disconnect();
}

export default { render };
