// A table of text boxes. Python reads what is typed, and says what each box should show.

const HELP = "Type in any cell, or select one and use the slider or the up and down arrow keys.";

function add(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

function render({ model, el }) {
  let boxes = [];
  let names = [];
  let shape;
  let typing;

  function mark(box) {
    for (const each of boxes.flat()) each.classList.toggle("primer-marked", each === box);
  }

  function addBox(line, row, column) {
    const box = add(add(line, "td"), "input", { type: "text", inputMode: "decimal", size: 1 });
    box.addEventListener("focus", () => {
      mark(box);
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
    const table = add(el, "table");
    add(table, "caption", { textContent: HELP });
    const top = add(add(table, "thead"), "tr");
    for (const textContent of [heading, ...groups]) add(top, "th", { scope: "col", textContent });
    const body = add(table, "tbody");
    const lines = labels.map(() => add(body, "tr"));
    names = lines.map((line) => add(line, "th", { scope: "row" }));
    boxes = lines.map((line, row) => groups.map((_, column) => addBox(line, row, column)));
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
    const focused = boxes.flat().find((box) => box === document.activeElement);
    mark(focused ?? boxes[state.marked[0]][state.marked[1]]);
  }

  model.on("change:state", update);
  update();
}

export default { render };
