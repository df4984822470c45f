// One Vega chart, embedded once and then brought to each new state.

const EMBED_OPTIONS = { actions: false, defaultStyle: false, mode: "vega-lite", renderer: "svg" };
const LEAST_WIDTH = 190;
const NARROW = 460;

// An edit must not move a row to another line, or in or out of sight: Vega would reorder it.
function sameMark(old, row) {
  const fields = Object.keys(row);
  return (
    old.series === row.series &&
    (!("series" in row) || old.color === row.color) &&
    Object.keys(old).length === fields.length &&
    fields.every((field) => field in old && (old[field] === null) === (row[field] === null))
  );
}

class Chart {
  constructor(parent) {
    this.el = parent.appendChild(document.createElement("div"));
    this.el.className = "primer-chart";
    this.el.setAttribute("role", "img");
  }

  async draw(wide, spec, libraries, room) {
    const needed = wide.padding.left + wide.padding.right + LEAST_WIDTH;
    const plot = wide.narrow && room < Math.max(needed, NARROW) ? { ...wide, ...wide.narrow } : wide;
    const { left, right, top, bottom } = plot.padding;
    this.el.setAttribute("aria-label", plot.description);
    const width = Math.max(room - left - right, LEAST_WIDTH);
    const cramped = room < Math.max(needed, NARROW);
    if (!cramped || !this.view) this.el.style.height = `${plot.height + top + bottom}px`;
    if (this.key !== plot.key) {
      const { vegaEmbed } = await libraries();
      // Charts take turns, so that the first is painted before the last is compiled.
      await (globalThis.primerChartTurn = Promise.resolve(globalThis.primerChartTurn).then(() => new Promise((go) => setTimeout(go))));
      const canvas = document.createElement("div");
      canvas.setAttribute("aria-hidden", "true");
      this.embedded?.finalize();
      this.embedded = await vegaEmbed(canvas, spec, EMBED_OPTIONS);
      this.view = this.embedded.view;
      this.key = plot.key;
      this.sent = {};
      this.rows = {};
      this.el.replaceChildren(canvas);
    }
    const ifNew = (name, text, apply) => {
      if (this.sent[name] !== text) apply(JSON.parse(text));
      this.sent[name] = text;
    };
    ifNew("size", JSON.stringify([width, plot.height, plot.padding]), ([w, h, padding]) =>
      this.view.width(w).height(h).padding(padding),
    );
    for (const [name, value] of Object.entries({ ...wide.signals, ...plot.signals })) {
      ifNew(`signal ${name}`, JSON.stringify(value), (copy) => this.view.signal(name, copy));
    }
    for (const [name, text] of Object.entries(plot.data)) {
      ifNew(`data ${name}`, text, (rows) => this.setRows(name, rows));
    }
    await this.view.runAsync();
    if (cramped) this.fit(room, plot.height + top + bottom);
    else this.el.firstChild.style.transform = "";
  }

  // On a phone the whole drawing shrinks until its last label is in sight.
  fit(room, height) {
    const drawn = this.el.querySelector("svg > g").getBBox();
    const { left } = this.view.padding();
    const start = Math.min(0, Math.floor((left + drawn.x) / 10) * 10);
    const end = Math.max(room, Math.ceil((left + drawn.x + drawn.width - room) / 10) * 10 + room);
    const scale = room / (end - start);
    this.el.firstChild.style.transform = scale < 1 ? `scale(${scale}) translateX(${-start}px)` : "";
    this.el.style.height = `${Math.ceil(height * scale)}px`;
  }

  // Its colors are the page's, which a picture on its own cannot ask for.
  picture() {
    const svg = this.el.querySelector("svg").cloneNode(true);
    Object.assign(svg.style, { color: "#111", background: "white" });
    return new XMLSerializer().serializeToString(svg);
  }

  // Editing rows in place lets Vega keep their SVG elements, and pass over those that stay put.
  setRows(name, rows) {
    const old = this.rows[name];
    if (old?.length !== rows.length || !rows.every((row, at) => sameMark(old[at], row))) {
      this.rows[name] = rows;
      this.view.data(name, rows.slice());
      return;
    }
    const changes = this.view.changeset();
    rows.forEach((row, at) => {
      for (const field in row) {
        if (row[field] !== old[at][field]) changes.modify(old[at], field, row[field]);
      }
    });
    this.view.change(name, changes);
  }

  remove() {
    this.embedded?.finalize();
    this.el.remove();
  }
}
