// What the console keeps for the other pages of this tab, as JSON in `sessionStorage`. Storage may be full or switched
// off, and the console works without it.
//
// A name that starts with "console" makes each page load the console at once. See site-scripts/try-it.js.
/* global siteRoot */
/* exported readFromTab, keepInTab */

/**
 * Sites that share a host do not share what is kept.
 * @param {string} name
 */
function tabStorageKey(name) {
  return `hyperdocs-${name}:${siteRoot.pathname}`;
}

/**
 * @param {string} name
 * @returns {any} Null if nothing is kept, and undefined if the storage cannot be read.
 */
function readFromTab(name) {
  try {
    return JSON.parse(sessionStorage.getItem(tabStorageKey(name)) ?? "null");
  } catch {
    return undefined;
  }
}

/**
 * @param {string} name
 * @param {unknown} value Null removes what was kept.
 */
function keepInTab(name, value) {
  try {
    if (value === null) sessionStorage.removeItem(tabStorageKey(name));
    else sessionStorage.setItem(tabStorageKey(name), JSON.stringify(value));
  } catch {
    // The value lasts only as long as the page.
  }
}
