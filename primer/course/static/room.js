// A learner's page in a room with a facilitator. It sends first answers, offers invitations, and
// holds back a result while the room is voting, so that a second vote is not a copy of the answer.
(() => {
  const { page, baseUrl } = document.currentScript.dataset;
  const invitation = document.getElementById("room-invitation");
  const SEEN = "primer-invitation";
  const unsent = [];
  // The script's address is new at each start of the server, as the room's votes are.
  const NOTES = `primer-notes ${document.currentScript.src} ${page}`;
  const notes = recallNotes();
  // Votes that this page has answered or asked again, and those whose result was wanted at once.
  const met = new Set();
  const opened = new Set();
  let socket;
  let asking = null;
  let offered;
  let misses = 0;

  const element = (tag, properties, ...children) => {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
  };
  const turn = () => `${asking.key} ${asking.round}`;

  // A note says which county was counted, and its owner needs that after a reload too.
  function recallNotes() {
    try {
      return new Map(JSON.parse(sessionStorage.getItem(NOTES)));
    } catch {
      return new Map();
    }
  }

  function keepNote(key, note) {
    try {
      sessionStorage.setItem(NOTES, JSON.stringify([...notes.set(key, note)]));
    } catch {
      // It lasts as long as this page.
    }
  }

  function connect() {
    const address = new URL(`${baseUrl}primer/room/${encodeURIComponent(page)}`, location.href);
    address.protocol = address.protocol.replace("http", "ws");
    socket = new WebSocket(address);
    socket.onopen = () => {
      misses = 0;
      unsent.splice(0).forEach((vote) => socket.send(vote));
    };
    socket.onmessage = ({ data }) => {
      const news = JSON.parse(data);
      asking = news.asking?.page === page ? news.asking : null;
      follow();
      offer(news.invitation);
    };
    socket.onclose = () => {
      asking = null;
      follow();
      setTimeout(connect, Math.min(2 ** misses++, 15) * 1000);
    };
  }

  function follow() {
    const widget = asking && document.querySelector(`[data-primer-key="${CSS.escape(asking.key)}"]`);
    const cell = asking?.voted && !opened.has(turn()) ? widget?.closest(".book-outputs") : null;
    for (const held of document.querySelectorAll("[data-room-held]")) {
      if (held === cell) continue;
      delete held.dataset.roomHeld;
      held.querySelector(".room-held").remove();
    }
    if (cell && !("roomHeld" in cell.dataset)) hold(cell);
    if (!widget || asking.voted || met.has(turn()) || "restoring" in widget.dataset) return;
    // An answer from before this vote, or from another day, has not been counted.
    met.add(turn());
    // After Try another, an exercise's numbers are not those on the projector.
    const seed = primerMemory.read().answers[asking.key]?.state?.turn?.seed ?? asking.seed;
    if (asking.round > 1 || "primerDone" in widget.dataset || seed !== asking.seed) {
      widget.dispatchEvent(new CustomEvent("primer:ask-again", { detail: { seed: asking.seed } }));
    }
  }

  function hold(cell) {
    const said = "Your answer is counted. The result opens here when the facilitator shows it.";
    const text = element("p", { tabIndex: -1 }, `${notes.get(asking.key) ?? ""} ${said}`.trim());
    const open = element("button", { className: "book-button", type: "button" }, "Open it now");
    open.onclick = () => {
      opened.add(turn());
      follow();
    };
    const hadFocus = cell.contains(document.activeElement);
    cell.dataset.roomHeld = "";
    cell.append(element("div", { className: "room-held" }, text, open));
    if (hadFocus) text.focus();
  }

  function offer(given) {
    if (!given || given.id === offered) return;
    offered = given.id;
    const dismiss = () => {
      invitation.replaceChildren();
      try {
        sessionStorage.setItem(SEEN, given.id);
      } catch {
        // It will be offered again on the next page.
      }
    };
    try {
      if (sessionStorage.getItem(SEEN) === given.id) return;
    } catch {
      // As above.
    }
    invitation.replaceChildren(
      element("p", {}, "The facilitator invites you to ", element("a", { href: given.address, onclick: dismiss }, given.title)),
      element("button", { className: "book-button", type: "button", onclick: dismiss }, "Not now"),
    );
  }

  document.addEventListener("primer:answer", ({ detail }) => {
    const { key, seed = 0, response, right, mistake, note, attempt = 1 } = detail;
    // Reviews and tests differ from one learner to the next, so a room cannot add them up.
    if (!/^(predict|exercise|county):/.test(key)) return;
    const isAsked = asking?.key === key && asking.seed === seed;
    if (note && (!notes.has(key) || (isAsked && !asking.voted))) keepNote(key, note);
    if (attempt > 1 && !isAsked) return;
    const vote = JSON.stringify({ key, seed, response, right, mistake });
    if (socket.readyState === WebSocket.OPEN) socket.send(vote);
    else unsent.push(vote);
    if (isAsked) {
      met.add(turn());
      asking.voted = true;
      follow();
    }
  });

  // Widgets arrive after the page has scrolled to its place, and push that place down.
  const place = location.hash.startsWith("#book-cell-") && document.getElementById(location.hash.slice(1));
  if (place) {
    const sizes = new ResizeObserver(() => place.scrollIntoView());
    sizes.observe(document.getElementById("book-main"));
    for (const kind of ["wheel", "pointerdown", "keydown"]) addEventListener(kind, () => sizes.disconnect(), { once: true });
    setTimeout(() => sizes.disconnect(), 20_000);
  }

  document.getElementById("book-main").prepend(document.getElementById("room-told"));
  addEventListener("primer:memory", follow);
  connect();
})();
