// The region "Next" below a reply, and what its links do: each opens a console with its values, and sends nothing.
/* global say, siteRoot, element, jsonTypeOf, linksOfReply */
/* global keepFollowedLink, takeFollowedLink, rememberPathValues, recallPathValues, forgetPathValues */

/** @typedef {(values: LinkValues, body?: string) => void} FillConsole */

const LINK_GROUPS_AT_A_TIME = 5;
const LONGEST_LINK_CAPTION = 60;
/** The properties by which a reader knows an object, best first. */
const NAMING_PROPERTIES = ["name", "title", "email", "id"];

/** @type {WeakMap<Element, {form: HTMLElement, fill: FillConsole}>} The consoles so far, by what holds each. */
const consolesForLinks = new WeakMap();

/** @param {Element} inside A console or its button. */
function holderOfConsole(inside) {
  return inside.closest(".embed, .row") ?? inside;
}

/**
 * Returns the button of the endpoint `id`. If the page shows that endpoint twice, the one in `near` is best.
 * @param {string} id
 * @param {Element} near
 */
function consoleButtonFor(id, near) {
  const selector = `.try-it[data-endpoint="${CSS.escape(id)}"]`;
  return /** @type {HTMLElement | null} */ (near.querySelector(selector) ?? document.querySelector(selector));
}

/**
 * @param {HTMLElement} button
 * @param {OfferedLink} link
 */
function openConsoleForLink(button, { values, body }) {
  if (button.ariaExpanded !== "true") Reflect.get(window, "hyperdocsTryIt").toggle(button);

  const opened = consolesForLinks.get(holderOfConsole(button));
  if (!opened) return;
  opened.fill(values, body);
  opened.form.focus({ preventScroll: true });
  holderOfConsole(button).scrollIntoView();
  opened.form.scrollIntoView({ block: "nearest" });
  // A console that has a reply may be scrolled down to it, and the new values are at its top.
  opened.form.firstElementChild?.scrollIntoView({ block: "nearest" });
}

/**
 * @param {MouseEvent} click
 * @param {HTMLAnchorElement} anchor
 * @param {OfferedLink} link
 */
function followOfferedLink(click, anchor, link) {
  // Another tab does not share this one's storage.
  if (click.ctrlKey || click.metaKey || click.shiftKey || click.altKey) return;

  const button = consoleButtonFor(link.id, holderOfConsole(anchor));
  if (!button) {
    keepFollowedLink(link);
    return;
  }
  click.preventDefault();
  if (anchor.pathname === location.pathname && anchor.hash !== location.hash) history.pushState(null, "", anchor.hash);
  openConsoleForLink(button, link);
}

function openFollowedLink() {
  const link = takeFollowedLink();
  const button = link && consoleButtonFor(link.id, document.body);
  if (link && button) openConsoleForLink(button, link);
}

/** @param {string} text */
function shortLinkCaption(text) {
  return text.length > LONGEST_LINK_CAPTION ? `${text.slice(0, LONGEST_LINK_CAPTION)}…` : text;
}

/**
 * Returns where a value is in the reply, as in `items[2].owner`.
 * @param {ReplyPlace} place
 * @returns {string}
 */
function pathOfReplyPlace({ key, parent }) {
  if (!parent) return "";
  const before = pathOfReplyPlace(parent);
  if (typeof key === "number") return `${before}[${key}]`;
  return before ? `${before}.${key}` : String(key);
}

/**
 * Returns the words by which a reader knows the value of `group`: its own name, or else a value of its first link.
 * @param {OfferedGroup} group
 */
function nameOfLinkGroup({ place, links }) {
  for (const property of NAMING_PROPERTIES) {
    const value = place.value?.[property];
    if (["string", "integer"].includes(jsonTypeOf(value))) return String(value);
  }
  return String(Object.values(links[0].values).findLast(Boolean) ?? "");
}

/** @param {OfferedLink} link */
function offeredLinkItem(link) {
  const given = Object.entries(link.values).filter(([, content]) => content !== null);
  const pairs = given.map(([key, content]) => `${key.replace(/^\w+\./, "")}: ${shortLinkCaption(String(content))}`);

  const anchor = element("a", { href: siteRoot.href + link.href }, link.title);
  if (pairs.length) anchor.title = pairs.join("\n");
  anchor.addEventListener("click", (click) => followOfferedLink(click, anchor, link));
  return element("li", {}, element("span", { class: "method", "data-method": link.method }, link.method), " ", anchor);
}

/**
 * @param {OfferedLink[]} links
 * @param {(Node | string)[]} caption
 */
function offeredLinkRow(links, ...caption) {
  const row = element("div", { class: "next-row" }, element("ul", {}, ...links.map(offeredLinkItem)));
  if (caption.length) row.prepend(element("p", {}, ...caption));
  return row;
}

/** @param {OfferedGroup} group */
function rowOfLinkGroup(group) {
  if (!group.place.parent) return offeredLinkRow(group.links);
  const path = element("span", { class: "hint", dir: "ltr" }, shortLinkCaption(pathOfReplyPlace(group.place)));
  return offeredLinkRow(group.links, path, " ", element("bdi", {}, shortLinkCaption(nameOfLinkGroup(group))));
}

/**
 * Shows the first few `groups`, and a button for the next few.
 * @param {HTMLElement} region
 * @param {OfferedGroup[]} groups
 */
function appendLinkGroups(region, groups) {
  const more = element("button", { type: "button", class: "chip" });
  let shown = 0;

  function showMore() {
    const rows = groups.slice(shown, shown + LINK_GROUPS_AT_A_TIME).map(rowOfLinkGroup);
    shown += rows.length;
    more.before(...rows);
    more.textContent = say("next_more", groups.length - shown);
    if (shown === groups.length) more.remove();
    return rows;
  }

  more.addEventListener("click", () => showMore()[0].querySelector("a")?.focus());
  region.append(more);
  showMore();
}

/** @param {ReplyEvent} event */
function showLinksOfReply(event) {
  const { nextPage, groups, isCut } = linksOfReply(event);
  if (!nextPage && groups.length === 0) return;

  // The regions of one page need different names.
  const others = [...document.querySelectorAll(".next-links")];
  const isNameTaken = others.some((other) => other.ariaLabel === say("next"));
  const name = isNameTaken ? `${say("next")}: ${event.call.title}` : say("next");

  const region = element("section", { class: "next-links", "aria-label": name }, element("p", {}, say("next")));
  if (nextPage) region.append(offeredLinkRow([nextPage], say("next_page")));
  appendLinkGroups(region, groups);
  if (isCut) region.append(element("div", { class: "hint" }, say("next_cut")));
  event.place.append(region);
}

document.addEventListener("try-it-reply", (event) => {
  /** @type {ReplyEvent} */
  const reply = /** @type {CustomEvent} */ (event).detail;
  if (reply.status !== 404) rememberPathValues(reply.call, reply.request.values);
  if (reply.status >= 200 && reply.status < 300) showLinksOfReply(reply);
});

document.addEventListener("try-it-open", (event) => {
  const { call, fill } = /** @type {CustomEvent} */ (event).detail;
  const form = /** @type {HTMLElement} */ (event.target);
  consolesForLinks.set(holderOfConsole(form), { form, fill });
  fill(recallPathValues(call));
});

document.addEventListener("requests-forgotten", () => forgetPathValues());

// The script that defines `hyperdocsTryIt` runs after this one.
if (document.readyState === "complete") setTimeout(() => openFollowedLink());
else addEventListener("load", () => openFollowedLink());
