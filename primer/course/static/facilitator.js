// The facilitator's view. Python counts, words and escapes all that is shown here.
(() => {
  const { xsrf, vega } = document.currentScript.dataset;
  const part = (name) => document.getElementById(`room-${name}`);
  const button = (value) => part("foot").querySelector(`[value="${value}"]`);
  const SLIDE_WIDTH = 860;
  const charts = [];
  let state = { edition: "", questions: [] };
  let picture = "";
  // Shown over a question, for someone who comes late. The vote goes on, and results stay held.
  let joining = false;
  let queue = Promise.resolve();
  let misses = 0;

  const element = (tag, properties, ...children) => {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
  };
  const say = (text) => {
    const notice = document.getElementById("book-notice");
    if (notice.textContent !== text) notice.replaceChildren(...(text ? [element("p", {}, text)] : []));
  };
  const asked = () => state.questions.find((each) => each.key === state.key);
  const following = () => state.questions[state.questions.indexOf(asked()) + 1];

  // One at a time, so that a late reply cannot put back what a click has just replaced.
  function inTurn(work) {
    queue = queue.then(work).then(
      () => (misses = 0),
      () => misses++ && say("The course cannot be reached. If it was started again, open the new address that it printed."),
    );
    return queue;
  }

  async function request(query, options) {
    const response = await fetch(`/facilitator/state${query}`, options);
    if (!response.ok) throw new Error(response.statusText);
    return response;
  }

  async function refresh() {
    const latest = await (await request(`?${new URLSearchParams({ have: state.edition })}`)).json();
    const isNew = !latest.edition || latest.edition !== state.edition;
    if (latest.key !== state.key || latest.stage !== state.stage) picture = "";
    state = isNew ? latest : { ...state, here: latest.here, answered: latest.answered };
    say(latest.problem ?? "");
    const here = `${state.here} ${state.here === 1 ? "person is" : "people are"} here`;
    const count = state.key ? `${state.answered} of ${Math.max(state.here, state.answered)} answered` : here;
    if (part("count").textContent !== count) part("count").textContent = count;
    if (isNew) {
      showControls();
      await showSlide();
    }
  }

  const act = (action, more = {}) =>
    inTurn(async () => {
      if (action !== "invite") showHowToJoin(false);
      await request("", { method: "POST", body: new URLSearchParams({ action, ...more, _xsrf: xsrf }) });
      await refresh();
    });

  function showHowToJoin(wanted) {
    joining = wanted && Boolean(asked());
    part("join-button").textContent = joining ? "Back to the question" : "How to join";
    part("join").hidden = Boolean(asked()) && !joining;
    part("stage").hidden = !part("join").hidden;
    part("slides").hidden = joining;
  }

  function showControls() {
    const { stage, questions } = state;
    const isAsked = Boolean(asked());
    const none = state.page && !questions.length ? "This page has no questions" : "Choose a question…";
    const listed = [["", none], ...questions.map((each) => [each.key, `${each.label}: ${each.text.slice(0, 70)}`])];
    if (part("question").dataset.listed !== JSON.stringify(listed)) {
      part("question").dataset.listed = JSON.stringify(listed);
      part("question").replaceChildren(...listed.map(([value, text]) => new Option(text, value)));
    }
    part("page").value = state.page ?? "";
    part("question").value = state.key ?? "";
    part("question").disabled = !questions.length;
    showHowToJoin(joining);
    const offered = {
      invite: state.page && (!isAsked || stage === "asking"),
      answers: isAsked && stage === "asking",
      again: isAsked && stage !== "asking",
      revealed: isAsked && stage !== "revealed",
      next: following() && (!isAsked || stage === "revealed"),
    };
    const first = !isAsked ? "next" : { asking: "answers", answers: "revealed", revealed: "next" }[stage];
    const hadFocus = part("foot").contains(document.activeElement) && document.activeElement;
    for (const [value, isOffered] of Object.entries(offered)) {
      button(value).hidden = !isOffered;
      button(value).classList.toggle("room-first", value === first);
    }
    button("next").textContent = isAsked ? "Next question" : "First question";
    if (hadFocus?.hidden) (offered[first] ? button(first) : part("question")).focus();
  }

  function bar({ html, right, counts = [] }) {
    const text = element("span", { innerHTML: right ? `<b>✓</b> ${html}` : html });
    const lengths = counts.map(([count, share], at) => {
      const length = element("i");
      length.style.width = `calc(${share} * 0.6)`;
      const when = at < counts.length - 1 ? " before" : "";
      return element("div", { className: "room-bar" }, length, `${count} (${share})${when}`);
    });
    return element("li", { className: right ? "room-right" : "" }, text, element("div", {}, ...lengths));
  }

  async function showSlide() {
    const question = asked();
    const slides = question ? state.slides : [];
    const slide = slides.find((each) => each.name === picture) ?? slides[0];
    const tabs = slides.length > 1 ? slides.map((each) => each.name) : [];
    if (part("slides").textContent !== tabs.join("")) {
      part("slides").replaceChildren(...tabs.map((name) => element("button", { className: "book-button", type: "button", name }, name)));
    }
    for (const tab of part("slides").children) tab.setAttribute("aria-pressed", tab.name === slide.name);
    if (!question || joining) return;

    const width = Math.min(SLIDE_WIDTH, part("stage").clientWidth);
    part("slide").style.width = `${width}px`;
    part("slide").dataset.stage = state.stage;
    part("label").textContent = question.label + (state.round > 1 ? ` · vote ${state.round}` : "");
    part("prompt").innerHTML = question.html;
    part("sentence").innerHTML = slide?.html ?? "";
    part("bars").replaceChildren(...(slide?.bars ?? question.options.map((html) => ({ html }))).map(bar));
    const plots = (slide ?? question).plots;
    while (charts.length > plots.length) charts.pop().remove();
    while (charts.length < plots.length) charts.push(new Chart(part("charts")));
    await Promise.all(plots.map(({ frame, spec }, at) => charts[at].draw(frame, spec, () => import(vega), width)));
    const { clientWidth, clientHeight } = part("stage");
    const scale = Math.min(clientWidth / width, clientHeight / part("slide").offsetHeight);
    part("slide").style.transform = `translateX(-50%) scale(${scale})`;
  }

  part("join-button").onclick = () => showHowToJoin(!joining);
  part("page").onchange = ({ target }) => act("put", { page: target.value });
  part("question").onchange = ({ target }) => act("put", { key: target.value });
  part("foot").onclick = async ({ target, detail }) => {
    // The second half of a double click must not press the button that has taken the first's place.
    if (!target.matches("button") || detail > 1) return;
    if (target.name) {
      picture = target.name;
      inTurn(showSlide);
    } else if (target.value === "next") {
      act("put", { key: following().key });
    } else {
      await act(target.value);
      if (target.value !== "invite") return;
      target.textContent = "Everyone is invited";
      setTimeout(() => (target.textContent = "Bring everyone here"), 2500);
    }
  };
  new ResizeObserver(() => inTurn(showSlide)).observe(part("stage"));
  (async () => {
    for (;;) {
      await inTurn(refresh);
      await new Promise((resume) => setTimeout(resume, 1000));
    }
  })();
})();
