// Added to each page by the preview server, and never part of the site.
// It polls, because a browser allows only six open streams to one host, and people open more tabs than that.
(() => {
  const INTERVAL = 200;
  const KEY = `hyperdocs-reload:${location.pathname}`;
  const version = document.currentScript?.dataset.version;
  const mockPath = document.currentScript?.dataset.mock ?? "";
  const mockUrl = document.currentScript?.dataset.mockUrl ?? "";
  const stateUrl = new URL("state.json", /** @type {HTMLScriptElement} */ (document.currentScript).src);
  /** @type {HTMLElement | null} */
  let overlay = null;

  /** @param {string | null} error */
  function showError(error) {
    if ((overlay?.textContent ?? null) === error) return;
    overlay?.remove();
    overlay = null;
    if (error === null) return;
    overlay = document.createElement("pre");
    overlay.id = "hyperdocs-error";
    overlay.role = "alert";
    overlay.textContent = error;
    overlay.style.cssText = `position: fixed; inset: auto 16px 16px; z-index: 2147483647; margin: 0; padding: 20px 24px;
      max-height: 60vh; overflow: auto; border-top: 4px solid #f25f5c; border-radius: 10px; background: #1b1416;
      color: #ffe9e7; font: 13px/1.55 ui-monospace, Menlo, Consolas, monospace; white-space: pre; box-shadow: 0 12px 48px #0008`;
    document.documentElement.append(overlay);
  }

  const folds = () => [...document.querySelectorAll("details")];

  function reload() {
    const open = folds().flatMap((fold, position) => (fold.open ? [position] : []));
    sessionStorage.setItem(KEY, JSON.stringify({ top: scrollY, open }));
    history.scrollRestoration = "manual";
    location.reload();
  }

  function restore() {
    const saved = sessionStorage.getItem(KEY);
    if (saved === null) return;
    sessionStorage.removeItem(KEY);
    /** @type {{top: number, open: number[]}} */
    const { top, open } = JSON.parse(saved);
    folds().forEach((fold, position) => (fold.open = open.includes(position)));
    const scroll = () => scrollTo({ top, behavior: "instant" });
    scroll();
    addEventListener("load", () => {
      scroll();
      history.scrollRestoration = "auto";
    });
  }

  async function poll() {
    try {
      /** @type {{version: string, error: string | null}} */
      const state = await (await fetch(stateUrl)).json();
      if (state.version !== version) return reload();
      showError(state.error);
    } catch {
      // The server is down; the page reloads when it is back.
    }
    setTimeout(poll, INTERVAL);
  }

  // The console of a copied theme may call the mock on the preview's port, and follows no redirect from there.
  function sendMockCallsToItsPort() {
    const browserFetch = window.fetch;
    window.fetch = async (request, options) => {
      if (!(request instanceof Request)) return browserFetch(request, options);
      const start = request.url.indexOf(mockPath);
      if (start < 0 || new URL(request.url).origin !== location.origin) return browserFetch(request, options);

      const { method, headers, signal, cache, credentials, redirect, referrerPolicy } = request;
      const bytes = await request.arrayBuffer();
      const body = bytes.byteLength > 0 ? bytes : null;
      const url = mockUrl + request.url.slice(start + mockPath.length);
      return browserFetch(url, { method, headers, body, signal, cache, credentials, redirect, referrerPolicy });
    };
  }

  sendMockCallsToItsPort();
  restore();
  poll();
})();
