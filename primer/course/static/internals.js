// Every undocumented name of Voilà 0.5 and ipywidgets 8 that the course's scripts rely on.
// internals.py is its twin in the server.
globalThis.primerInternals = {
  // Voilà draws each of these scripts once the page has loaded.
  OUTPUT_TYPE: "application/vnd.voila.cell-output+json",

  // Undefined until the front end has started.
  kernel: () => globalThis.jupyterapp?.widgetManager?.kernel,

  async models() {
    return Promise.all(Object.values(globalThis.jupyterapp?.widgetManager?._models ?? {}));
  },

  // A control sends nothing until its last message is answered, which a lost one never is.
  async forgetUnanswered() {
    for (const model of await this.models()) {
      Object.assign(model, { _pending_msgs: 0, _msg_buffer: null });
    }
  },
};
