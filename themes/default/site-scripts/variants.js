// Choices and named examples as tabs. One tab switches the fields, the request and the response.
/* global tabStrip, siblingsAfter */
/* exported addChoiceTabs */

/**
 * Each fold that has become a tab's panel, with what opens it and closes the others of its group.
 * They stay `details`, so that a link, a search in the page or a printer can still open one.
 * @type {WeakMap<Element, () => void>}
 */
const tabOpeners = new WeakMap();

/** @param {ParentNode} root */
function addChoiceTabs(root) {
  for (const title of root.querySelectorAll("[data-choices]")) {
    const following = siblingsAfter(title);
    const end = following.findIndex((next) => !next.matches("details"));
    foldsAsTabs(/** @type {HTMLDetailsElement[]} */ (end < 0 ? following : following.slice(0, end)));
  }
}

/** @param {HTMLDetailsElement[]} folds */
function foldsAsTabs(folds) {
  if (folds.length < 2) return;
  const { strip, mark } = tabStrip(folds.map(titleOfFold), (position) => {
    const key = folds[position].id || folds[position].dataset.key;
    showTogether(folds[position]);
    if (key) history.replaceState(null, "", `#${key}`);
  });
  strip.className = "choice-tabs";
  folds[0].before(strip);
  folds.forEach((fold, position) => {
    fold.classList.add("tabbed");
    tabOpeners.set(fold, () => {
      mark(position);
      for (const other of folds) other.open = other === fold;
    });
    fold.addEventListener("toggle", () => {
      const isUnmarked = strip.children[position].ariaSelected !== "true";
      if (fold.open && isUnmarked) showTogether(fold);
    });
  });
  tabOpeners.get(folds[0])?.();
}

/** @param {Element} fold */
function titleOfFold(fold) {
  return fold.firstElementChild?.textContent ?? "";
}

/** @param {HTMLElement} fold A choice or a request. Its counterpart and its response are shown with it. */
function showTogether(fold) {
  const row = fold.closest(".embed, .row");
  const requests = [.../** @type {NodeListOf<HTMLElement> | []} */ (row?.querySelectorAll(".variant") ?? [])];
  const request = requests.find((one) => one === fold || (fold.id && one.dataset.choice === fold.id));
  const choice = document.getElementById(request?.dataset.choice ?? "");
  for (const part of [fold, request, choice]) if (part) tabOpeners.get(part)?.();
  const responses = row?.querySelector("[data-tabs=status]");
  if (request && responses) showAnswer(request, responses);
}

/**
 * The response of the request's name, else the one that was made for it, else the usual one.
 * @param {Element} request
 * @param {Element} card
 */
function showAnswer(request, card) {
  const panels = [.../** @type {NodeListOf<HTMLElement>} */ (card.querySelectorAll(".panel"))];
  const named = panels.findIndex((panel) => panel.dataset.title === titleOfFold(request));
  const marked = panels.findIndex((panel) => panel.hasAttribute("data-usual"));
  const usual = Math.max(marked, 0);
  /** @type {HTMLElement | undefined} */ (card.querySelectorAll("[role=tab]")[named < 0 ? usual : named])?.click();
  card.querySelector(".answer-shown")?.remove();
  const answer = /** @type {Element | undefined} */ (request.querySelector(".answer pre")?.cloneNode(true));
  answer?.classList.add("answer-shown");
  if (answer) panels[usual]?.querySelector("pre")?.before(answer);
}

function followTheAddress() {
  const key = new URLSearchParams(`key=${location.hash.slice(1)}`).get("key") ?? "";
  const request = document.querySelector(`.variant[data-key="${CSS.escape(key)}"]`);
  const target = request ?? document.getElementById(key);
  for (let fold = target?.closest("details"); fold; fold = fold.parentElement?.closest("details")) {
    if (tabOpeners.has(fold)) showTogether(fold);
  }
  // The tabs, and what they belong to, stand above their panel.
  if (target && tabOpeners.has(target)) (request?.closest(".embed, .row") ?? target).scrollIntoView();
}

addChoiceTabs(document);
for (const group of document.querySelectorAll(".variants")) {
  const requests = [...group.querySelectorAll("details")].filter((fold) => fold.dataset.key);
  foldsAsTabs(requests);
  if (requests.length) showTogether(requests[0]);
}
addEventListener("hashchange", followTheAddress);
addEventListener("load", followTheAddress);
