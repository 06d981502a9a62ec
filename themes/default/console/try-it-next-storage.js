// What the tab keeps for the next console: the values of a link that was followed, and those of paths that were sent.
/* global siteRoot */
/* exported keepFollowedLink, takeFollowedLink, rememberPathValues, recallPathValues, forgetPathValues */

/** A key that starts with `hyperdocs-console` makes the next page load the console. */
const FOLLOWED_LINK_KEY = "hyperdocs-console-link";
const PATH_VALUES_KEY = "hyperdocs-path-values";
const MOST_REMEMBERED_NAMES = 200;

/**
 * @param {string} key
 * @returns {any}
 */
function readForNextConsole(key) {
  try {
    return JSON.parse(sessionStorage.getItem(`${key}:${siteRoot.pathname}`) ?? "null");
  } catch {
    return null;
  }
}

/**
 * @param {string} key
 * @param {unknown} value Null removes the key.
 */
function writeForNextConsole(key, value) {
  try {
    if (value === null) sessionStorage.removeItem(`${key}:${siteRoot.pathname}`);
    else sessionStorage.setItem(`${key}:${siteRoot.pathname}`, JSON.stringify(value));
  } catch {
    // Without storage, the next console starts with its example.
  }
}

/** @param {OfferedLink} link */
function keepFollowedLink(link) {
  writeForNextConsole(FOLLOWED_LINK_KEY, link);
}

/** @returns {OfferedLink | null} */
function takeFollowedLink() {
  const link = readForNextConsole(FOLLOWED_LINK_KEY);
  writeForNextConsole(FOLLOWED_LINK_KEY, null);
  return link;
}

/**
 * Keeps each value of the path that is not an example's. The latest come first.
 * @param {Call} call
 * @param {LinkValues} values
 */
function rememberPathValues(call, values) {
  const latest = new Map();
  for (const [position, control] of call.parameters.entries()) {
    const content = values[`path.${control.name}`];
    const isAnExample = call.examples.some((example) => example.parameters[position] === content);
    if (typeof content !== "string" || isAnExample) continue;
    for (const name of control.remembered_as ?? []) latest.set(name, content);
  }
  if (latest.size === 0) return;

  for (const [name, content] of readForNextConsole(PATH_VALUES_KEY) ?? []) {
    if (!latest.has(name)) latest.set(name, content);
  }
  writeForNextConsole(PATH_VALUES_KEY, [...latest].slice(0, MOST_REMEMBERED_NAMES));
}

/** @param {Call} call */
function recallPathValues(call) {
  /** @type {[string, string][]} */
  const remembered = readForNextConsole(PATH_VALUES_KEY) ?? [];
  /** @type {LinkValues} */
  const values = {};
  for (const control of call.parameters) {
    const content = remembered.find(([name]) => control.remembered_as?.includes(name))?.[1];
    if (content === undefined || control.kind !== "text") continue;
    if (!control.options || control.options.includes(content)) values[`path.${control.name}`] = content;
  }
  return values;
}

function forgetPathValues() {
  writeForNextConsole(PATH_VALUES_KEY, null);
}
