// What the tab keeps for the next console: the values of a link that was followed, and those of paths that were sent.
/* global readFromTab, keepInTab, isSecretControl */
/* exported keepFollowedLink, takeFollowedLink, rememberPathValues, recallPathValues, forgetPathValues */

const FOLLOWED_LINK_IN_TAB = "console-link";
const PATH_VALUES_IN_TAB = "path-values";
const MOST_REMEMBERED_NAMES = 200;

/** @param {OfferedLink} link */
function keepFollowedLink(link) {
  keepInTab(FOLLOWED_LINK_IN_TAB, link);
}

/** @returns {OfferedLink | null | undefined} */
function takeFollowedLink() {
  const link = readFromTab(FOLLOWED_LINK_IN_TAB);
  keepInTab(FOLLOWED_LINK_IN_TAB, null);
  return link;
}

/**
 * Keeps each value of the path that is neither an example's nor a secret. The latest come first.
 * @param {Call} call
 * @param {LinkValues} values
 */
function rememberPathValues(call, values) {
  const latest = new Map();
  for (const [position, control] of call.parameters.entries()) {
    const content = values[`path.${control.name}`];
    const isAnExample = call.examples.some((example) => example.parameters[position] === content);
    if (typeof content !== "string" || isAnExample || isSecretControl(control)) continue;
    for (const name of control.remembered_as ?? []) latest.set(name, content);
  }
  if (latest.size === 0) return;

  for (const [name, content] of readFromTab(PATH_VALUES_IN_TAB) ?? []) {
    if (!latest.has(name)) latest.set(name, content);
  }
  keepInTab(PATH_VALUES_IN_TAB, [...latest].slice(0, MOST_REMEMBERED_NAMES));
}

/** @param {Call} call */
function recallPathValues(call) {
  /** @type {[string, string][]} */
  const remembered = readFromTab(PATH_VALUES_IN_TAB) ?? [];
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
  keepInTab(PATH_VALUES_IN_TAB, null);
}
