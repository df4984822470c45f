// The scale on which a number, a range or a line is dragged, and then shown beside the truth.
// Its boxes do the same for the keyboard, so screen readers are not shown it.

function shape(tag, attributes, text = "") {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.textContent = text;
  return made;
}

class Scale {
  // `dragged` gets the guess so far, as two numbers.
  constructor(svg, dragged) {
    this.svg = svg;
    let from;
    const move = (event) => from && dragged(this.guessFrom(from, this.pointOf(event)));
    svg.addEventListener("pointerdown", (event) => {
      if (!this.frame.covered) return;
      event.preventDefault();
      svg.setPointerCapture(event.pointerId);
      from = { ...this.pointOf(event), before: this.guess };
      move(event);
    });
    svg.addEventListener("pointermove", move);
    svg.addEventListener("lostpointercapture", () => (from = undefined));
    new ResizeObserver(() => this.frame && this.draw(this.frame, this.guess)).observe(svg.parentNode);
  }

  get area() {
    const width = this.svg.parentNode.clientWidth;
    if (this.frame.kind === "line") return { left: 48, right: width - 24, top: 12, bottom: 212 };
    return { left: 22, right: width - 22, top: 0, bottom: this.frame.covered ? 44 : 76 };
  }

  // Shares of the way along and up.
  pointOf({ clientX, clientY }) {
    const [box, { left, right, top, bottom }] = [this.svg.getBoundingClientRect(), this.area];
    return { x: (clientX - box.left - left) / (right - left), y: (bottom - clientY + box.top) / (bottom - top) };
  }

  valueAt(share) {
    const { low, high, step } = this.frame.scale;
    const stepped = Math.round((low + share * (high - low)) / step) * step;
    return Number(Math.min(Math.max(stepped, low), high).toPrecision(12));
  }

  shareOf(value) {
    const { low, high } = this.frame.scale;
    return Math.min(Math.max((value - low) / (high - low), 0), 1);
  }

  guessFrom(from, to) {
    const { kind } = this.frame;
    if (kind === "number") return [this.valueAt(to.x), this.valueAt(to.x)];
    if (kind === "line") {
      // A stroke across draws the whole line. A tap, or a drag up or down, moves its nearer end.
      if (Math.abs(to.x - from.x) > 0.15) {
        return [0, 1].map((end) => this.valueAt(from.y + ((to.y - from.y) * (end - from.x)) / (to.x - from.x)));
      }
      return (from.before ?? [0, 1].map(() => this.valueAt(to.y))).with(from.x < 0.5 ? 0 : 1, this.valueAt(to.y));
    }
    // A press near one end moves that end, and a second tap gives a range its other end.
    const [low, high] = from.before ?? [];
    const near = (end) => Math.abs(this.shareOf(end) - from.x) < 0.04;
    const isTap = Math.abs(to.x - from.x) < 0.01;
    const fixed = near(low) ? high : near(high) || (from.before && low === high && isTap) ? low : this.valueAt(from.x);
    return [fixed, this.valueAt(to.x)].sort((one, other) => one - other);
  }

  draw(frame, guess) {
    Object.assign(this, { frame, guess });
    const { left, right, top, bottom } = this.area;
    if (right <= left) return;
    const isLine = frame.kind === "line";
    const place = (value) => (isLine ? bottom - this.shareOf(value) * (bottom - top) : left + this.shareOf(value) * (right - left));
    const parts = [shape("rect", { class: "field", x: left, y: top, width: right - left, height: bottom - top })];
    const every = isLine ? 1 : Math.ceil((frame.scale.ticks.length * 50) / (right - left));
    frame.scale.ticks.forEach(([value, label], order) => {
      const at = place(value);
      parts.push(shape("path", { class: "tick", d: isLine ? `M${left} ${at}H${right}` : `M${at} ${top}V${bottom + 4}` }));
      if (order % every) return;
      parts.push(shape("text", isLine ? { x: left - 6, y: at + 4, "text-anchor": "end" } : { x: at, y: bottom + 18, "text-anchor": "middle" }, label));
    });
    if (isLine) parts.push(...frame.across.map((label, end) => shape("text", { x: end ? right : left, y: bottom + 18, "text-anchor": "middle" }, label)));

    const mark = (ends, kind, row, label) => {
      const [one, other] = ends.map(place);
      const points = isLine ? [[left, one], [right, other]] : [[one, row], [other, row]];
      parts.push(shape("path", { class: `bar ${kind}`, d: `M${points.join("L")}` }));
      for (const [x, y] of points) {
        parts.push(kind === "truth" ? shape("circle", { class: kind, cx: x, cy: y, r: 7 }) : shape("path", { class: kind, d: `M${x} ${y - 9}l9 9-9 9-9-9z` }));
      }
      if (!label) return;
      const [x, y] = isLine ? points[kind === "truth" ? 1 : 0] : [(one + other) / 2, row];
      const anchor = x < left + 80 ? "start" : x > right - 80 ? "end" : "middle";
      parts.push(shape("text", { class: "name", x, y: y < top + 24 && isLine ? y + 24 : y - 12, "text-anchor": anchor }, label));
    };
    if (frame.truth) {
      mark(frame.guess, "mine", 28, `Your guess: ${frame.texts[0]}`);
      mark(frame.truth, "truth", 64, `Answer: ${frame.texts[1]}`);
    } else if (guess) {
      const lacksAnEnd = frame.kind === "range" && guess[0] === guess[1];
      mark(guess, "mine", lacksAnEnd ? 30 : 22, lacksAnEnd && "Now the other end");
    } else {
      const how = { number: "Click where you expect it", range: "Drag across the range you expect", line: "Drag from left to right" };
      parts.push(shape("text", { class: "name", x: (left + right) / 2, y: (top + bottom) / 2 + 5, "text-anchor": "middle" }, how[frame.kind]));
    }
    this.svg.setAttribute("height", bottom + 24);
    this.svg.replaceChildren(...parts);
  }
}
