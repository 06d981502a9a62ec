// Shows the buttons of the console. The console itself loads at the first click, where the samples need what it has
// kept, and on the page to which a sign-in returns.
/* global settings, element */
(() => {
  const buttons = /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll(".try-it"));
  const files = settings.console?.split(" ").filter(Boolean) ?? [];
  if (!files.length) return;

  /** @type {Promise<TryIt> | undefined} */
  let loading;

  /** @param {string} file */
  const fetched = (file) =>
    new Promise((onload, onerror) => {
      const address = settings.root + file;
      const tag = file.endsWith(".css")
        ? element("link", { rel: "stylesheet", href: address })
        : element("script", { src: address });
      document.head.append(Object.assign(tag, { async: false, onload, onerror }));
    });

  function load() {
    loading ??= Promise.all(files.map(fetched)).then(() => Reflect.get(window, "hyperdocsTryIt"));
    loading.catch(() => (loading = undefined));
    return loading;
  }

  /** @param {string} eventName */
  async function loadAndTell(eventName) {
    await load();
    document.dispatchEvent(new Event(eventName));
  }

  for (const button of buttons) {
    button.hidden = false;
    button.addEventListener("click", async () => (await load()).toggle(button));
  }
  for (const button of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll(".open-access"))) {
    button.hidden = false;
    button.addEventListener("click", () => loadAndTell("open-access"));
  }
  if (/[?&]state=/.test(location.search)) loadAndTell("sign-in-answer");

  document.addEventListener("copy-sample", (event) => {
    const { detail, target } = /** @type {CustomEvent} */ (event);
    if (loading) detail.text = loading.then((tryIt) => tryIt.wholeText(/** @type {Element} */ (target)));
  });
  const loadIfNeeded = () => {
    if (!buttons.length) return;
    try {
      if (Object.keys(sessionStorage).some((key) => key.startsWith("hyperdocs-console"))) load();
    } catch {
      // Storage can be switched off.
    }
  };
  loadIfNeeded();
  addEventListener("pageshow", loadIfNeeded);
})();
