// Watches the page's kernel. After a break in the network it connects again, and if the kernel has
// gone it opens the page afresh with the learner's numbers.
(() => {
  const { ask, fail, hasFailed, say, sayGoodbye } = primerPage;
  const address = `primer/kernels/${document.currentScript.dataset.kernelId}`;
  const KEY = `primer-recovery ${location.pathname}`;
  const SECOND = 1000;
  const MINUTE = 60 * SECOND;
  const MOST_TRIES = 3;
  let asked = Date.now();
  let used = Date.now();
  let left = 0;
  let misses = 0;
  let asking = false;
  let dropped = false;
  let wasConnected = false;

  function recall() {
    try {
      return JSON.parse(sessionStorage.getItem(KEY)) ?? {};
    } catch {
      return {};
    }
  }

  async function comeBack() {
    const tries = (recall().tries ?? []).filter((time) => Date.now() - time < 2 * MINUTE);
    try {
      if (tries.length >= MOST_TRIES) throw new Error("it keeps stopping");
      sessionStorage.setItem(KEY, JSON.stringify({ tries: [...tries, Date.now()] }));
    } catch {
      fail("The calculations for this page have stopped, so its numbers no longer change.");
      return;
    }
    left = Date.now();
    location.reload();
  }

  async function check() {
    // Someone who is only reading keeps Binder's server from being stopped as idle, for a while.
    const reading = Date.now() - used < 30 * MINUTE ? "?reading=1" : "";
    const response = await ask(address + reading);
    if (!response.ok || response.redirected) throw new Error(response.statusText);
    const { alive, reason } = await response.json();
    if (Date.now() - left < 10 * SECOND) return;
    misses = 0;
    if (reason) return fail(reason);
    if (!alive) return comeBack();
    say("");
    // The front end gives up, or waits for minutes, after a long break.
    const kernel = primerInternals.kernel();
    if (dropped && kernel.status === "dead") return comeBack();
    if (dropped && kernel.connectionStatus !== "connected") kernel.reconnect().catch(() => {});
  }

  async function tick() {
    const connected = primerInternals.kernel()?.connectionStatus === "connected";
    const justDropped = wasConnected && !connected && !dropped;
    if (justDropped) primerInternals.forgetUnanswered();
    wasConnected ||= connected;
    dropped = wasConnected && !connected;
    const wait = justDropped ? 0 : connected && !misses ? 10 * SECOND : 2 * SECOND;
    // A hidden tab does not ask, so that it cannot keep a shared hub's server from going idle.
    if (asking || hasFailed() || document.hidden || Date.now() - asked < wait) return;
    asking = true;
    try {
      await check();
    } catch {
      if (++misses > 1 && !hasFailed()) {
        say(
          "The course cannot be reached, so the numbers on this page no longer change. " +
            "It may have been stopped, or the network may be down.",
        );
      }
    }
    asked = Date.now();
    asking = false;
  }

  setInterval(tick, SECOND / 4);
  for (const kind of ["online", "offline"]) addEventListener(kind, () => (asked = 0));
  for (const kind of ["pointerdown", "keydown", "scroll"]) {
    addEventListener(kind, () => (used = Date.now()), { capture: true, passive: true });
  }
  // Voilà ends the kernel here, and a reload would then call off the learner's own navigation.
  addEventListener("beforeunload", () => (left = Date.now()));
  // Tablets send this alone.
  addEventListener("pagehide", () => sayGoodbye(address));
  addEventListener("pageshow", (event) => event.persisted && location.reload());
})();
