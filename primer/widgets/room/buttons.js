// The buttons of YourCounty. They are kept and relabeled, so that the keyboard's place is not lost.
function render({ model, el }) {
  function show() {
    const wanted = Object.entries(model.get("labels"));
    const hadFocus = el.contains(document.activeElement);
    while (el.children.length > wanted.length) el.lastChild.remove();
    wanted.forEach(([value, textContent], at) => {
      const button = el.children[at] ?? el.appendChild(document.createElement("button"));
      Object.assign(button, { type: "button", value, textContent });
    });
    if (hadFocus && !el.contains(document.activeElement)) el.firstChild.focus();
  }

  // The second half of a double click must not press what the button has just become.
  el.addEventListener("click", ({ target, detail }) => {
    if (target.matches("button") && detail < 2) model.send({ action: target.value });
  });
  el.addEventListener("primer:ask-again", () => model.send({ action: "again" }));
  el.addEventListener("focusin", (event) => (event.target.dataset.lmSuppressShortcuts = "true"));
  model.on("change:labels", show);
  show();
  return remember(model, el);
}

export default { render };
