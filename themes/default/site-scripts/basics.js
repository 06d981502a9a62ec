// What the other scripts share. They are joined into one file in the order of their names.
/* exported settings, stored, element */

/** The way to the root of the site, and the words that scripts show. */
const settings = /** @type {HTMLElement | null} */ (document.querySelector("[data-root]"))?.dataset ?? {};

/**
 * A choice that is kept across pages, where the browser allows it.
 * @param {string} key
 * @param {string} [value] Sets it.
 * @returns {string | null}
 */
function stored(key, value) {
  try {
    if (value !== undefined) localStorage.setItem(`hyperdocs-${key}`, value);
    return localStorage.getItem(`hyperdocs-${key}`);
  } catch {
    return value ?? null;
  }
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} attributes
 * @param {(Node | string)[]} children Strings become text, never markup.
 * @returns {HTMLElementTagNameMap[Tag]}
 */
function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}
