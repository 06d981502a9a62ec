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
    if (!loaded.has(url.href))
      loaded.set(
        url.href,
        load(url).catch(() => null),
      );
    const source = await loaded.get(url.href);
    const parts = siblingsAfter(source?.querySelector(kind === "fields" ? "[data-fields-follow]" : ".head"));
    if (!parts.length || !fold.matches(unfilled)) return;
    delete fold.dataset.unfolds;
    delete fold.dataset.linked;
    link.parentElement?.replaceWith(...copyOf(parts, url, message));
    fold.dispatchEvent(new Event("unfolded", { bubbles: true }));
  }

  document.addEventListener(
    "toggle",
    ({ target }) => target instanceof HTMLDetailsElement && target.open && target.matches(unfilled) && fill(target),
    true,
  );
})();
