// What is written once, the fields of a resource or a named schema, or a common response, unfolds wherever it applies.
/* global element, addChoiceTabs */
/* exported siblingsAfter */

/** @param {Element | null | undefined} start */
function siblingsAfter(start) {
  const siblings = [];
  for (let next = start?.nextElementSibling; next; next = next.nextElementSibling) siblings.push(next);
  return siblings;
}

(() => {
  /**
   * A page on `file://` may not read another, but it may load one and be sent a part of it.
   * @param {URL} url
   * @param {string} id
   * @returns {Promise<string>}
   */
  function throughAFrame(url, id) {
    const frame = element("iframe", {
      hidden: "",
      src: `${url.href.split("#")[0]}?${new URLSearchParams({ part: id })}`,
    });
    return new Promise((resolve) => {
      addEventListener("message", (event) => {
        if (!frame.isConnected || event.source !== frame.contentWindow) return;
        frame.remove();
        resolve(event.data);
      });
      document.body.append(frame);
    });
  }
  const asked = location.protocol === "file:" && parent !== self && new URLSearchParams(location.search).get("part");
  if (asked) parent.postMessage(document.getElementById(asked)?.outerHTML ?? "", "*");

  /** @type {Map<string, Promise<Element | null>>} */
  const loaded = new Map();

  /** @param {URL} url */
  async function load(url) {
    const id = decodeURIComponent(url.hash.slice(1));
    const here = document.getElementById(id);
    if (here) return here;
    const html = url.protocol === "file:" ? await throughAFrame(url, id) : await (await fetch(url)).text();
    return new DOMParser().parseFromString(html, "text/html").getElementById(id);
  }

  /** @param {URL} url */
  function loadOnce(url) {
    if (!loaded.has(url.href)) {
      const source = load(url).catch(() => null);
      loaded.set(url.href, source);
    }
    return loaded.get(url.href);
  }

  /** @type {Record<string, string>} What stands before the parts that each kind of fold shows. */
  const STARTS = { fields: "[data-fields-follow]", headers: "[data-headers-follow]" };

  /** @type {Record<string, string>} The access of the fields that each kind of message lacks. */
  const lacks = { request: "read-only", response: "write-only" };

  /**
   * `parts` without ids, tabs and the fields that `message` lacks, and with links that still lead to their places.
   * @param {Element[]} parts
   * @param {URL} home
   * @param {string} message
   */
  function copyOf(parts, home, message) {
    const copy = element("div", {}, ...parts.map((part) => part.cloneNode(true)));
    for (const unwanted of copy.querySelectorAll(`[data-access="${lacks[message]}"], .choice-tabs`)) unwanted.remove();
    for (const inner of copy.querySelectorAll("[data-linked]")) inner.setAttribute("data-linked", message);
    for (const named of copy.querySelectorAll("[id]")) named.removeAttribute("id");
    for (const name of ["href", "src"]) {
      for (const link of copy.querySelectorAll(`[${name}]`))
        link.setAttribute(name, URL.parse(link.getAttribute(name) ?? "", home)?.href ?? "");
    }
    addChoiceTabs(copy);
    return [...copy.children];
  }

  const unfilled = "[data-unfolds], [data-linked]";

  /** @param {HTMLDetailsElement} fold If this fails, its link stays. */
  async function fill(fold) {
    const [link, kind] = [fold.querySelector("a"), fold.dataset.unfolds ?? "fields"];
    const message = fold.dataset.linked ?? "response";
    if (!link) return;
    const url = new URL(link.href);
    const source = await loadOnce(url);
    const parts = siblingsAfter(source?.querySelector(STARTS[kind] ?? ".head"));
    if (!parts.length || !fold.matches(unfilled)) return;
    delete fold.dataset.unfolds;
    delete fold.dataset.linked;
    link.parentElement?.replaceWith(...copyOf(parts, url, message));
    fold.dispatchEvent(new Event("unfolded", { bubbles: true }));
  }

  /** @param {HTMLElement} panel The tab of a common response's example. If this fails, its link stays. */
  async function fillPanel(panel) {
    const link = panel.querySelector("a");
    if (!link || !panel.dataset.example) return;
    const url = new URL(`#${panel.dataset.example}`, link.href);
    const source = await loadOnce(url);
    const parts = siblingsAfter(source?.querySelector(".panel-title"));
    if (!parts.length || !panel.dataset.example) return;
    delete panel.dataset.example;
    link.parentElement?.replaceWith(...copyOf(parts, url, "response"));
  }

  // A page that is loaded only to be asked for a part must not load others in its turn.
  if (!asked) {
    for (const panel of document.querySelectorAll(".panel[data-example]:not(.away)")) {
      fillPanel(/** @type {HTMLElement} */ (panel));
    }
  }
  document.addEventListener("panel-shown", ({ target }) => fillPanel(/** @type {HTMLElement} */ (target)));
  document.addEventListener(
    "toggle",
    ({ target }) => target instanceof HTMLDetailsElement && target.open && target.matches(unfilled) && fill(target),
    true,
  );
})();
