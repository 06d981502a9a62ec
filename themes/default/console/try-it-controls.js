// A labelled control for each kind of value.
/* global say, element */
/* exported asText, controlFor, labelledRow, textArea, fileInput, smallButton, PLAIN_TEXT */

/** @typedef {{node: HTMLElement, read: () => Typed, fill: (typed: Typed) => void}} Input */

const PLAIN_TEXT = { autocomplete: "off", autocapitalize: "off", spellcheck: "false", dir: "ltr" };
let idsGiven = 0;

/**
 * @param {string} name
 * @param {string} hint Where the value goes.
 * @param {HTMLElement} control A field, or a group of them.
 * @param {...Node} below
 */
function labelledRow(name, hint, control, ...below) {
  const id = `_console-${++idsGiven}`;
  const isGroup = control.role === "group";
  const label = isGroup ? element("span", { id }, name) : element("label", { for: id }, name);
  control.setAttribute(isGroup ? "aria-labelledby" : "id", id);
  control.setAttribute("aria-describedby", `${id}-hint`);
  const caption = element(
    "div",
    { class: "caption" },
    label,
    element("span", { class: "hint", id: `${id}-hint` }, hint),
  );
  return element(
    "div",
    { class: control.matches("textarea") ? "entry whole" : "entry" },
    caption,
    element("div", {}, control, ...below),
  );
}

/**
 * @param {string} text
 * @param {() => void} onClick
 * @param {Record<string, string>} attributes
 */
function smallButton(text, onClick, attributes = {}) {
  const button = element("button", { type: "button", class: "chip", ...attributes }, text);
  button.addEventListener("click", onClick);
  return button;
}

/**
 * An empty one is left out, unless the example sends it empty. An example stays exact until it is edited, although a
 * field cannot hold every line end.
 * @param {HTMLInputElement | HTMLTextAreaElement} node
 * @returns {Input}
 */
function asText(node) {
  /** @type {Typed} */
  let example = null;
  let shown = "";
  const fill = (/** @type {Typed} */ typed) => {
    node.value = String((example = typed) ?? "");
    shown = node.value;
    if (node instanceof HTMLTextAreaElement) node.rows = Math.min(12, Math.max(2, shown.split("\n").length));
  };
  return { node, fill, read: () => (node.value === shown ? example : node.value || null) };
}

const textArea = () => asText(element("textarea", PLAIN_TEXT));

/**
 * @param {string[]} options
 * @returns {Input}
 */
function oneOption(options) {
  const node = element("select");
  const fill = (/** @type {Typed} */ typed) => {
    const all = new Set(["", ...options, String(typed ?? "")]);
    node.replaceChildren(...[...all].map((value) => element("option", { value }, value)));
    node.value = String(typed ?? "");
  };
  return { node, fill, read: () => node.value || null };
}

/**
 * The values keep the order in which they were ticked.
 * @param {string[]} options
 * @returns {Input}
 */
function severalOptions(options) {
  const node = element("div", { role: "group", class: "options" });
  /** @type {string[]} */
  let ticked = [];
  /** @param {string} value */
  const box = (value) => {
    const input = Object.assign(element("input", { type: "checkbox" }), { checked: ticked.includes(value) });
    input.addEventListener(
      "input",
      () => (ticked = input.checked ? [...ticked, value] : ticked.filter((other) => other !== value)),
    );
    return element("label", {}, input, value);
  };
  const fill = (/** @type {Typed} */ typed) => {
    ticked = Array.isArray(typed) ? typed.map(String) : [];
    node.replaceChildren(...[...new Set([...options, ...ticked])].map(box));
  };
  return { node, fill, read: () => (ticked.length ? ticked : null) };
}

/**
 * @param {string} name
 * @returns {Input}
 */
function itemList(name) {
  const node = element("div", { role: "group", class: "items" });
  const add = smallButton(say("add"), () => addItem("").focus(), { "aria-label": `${say("add")}: ${name}` });
  const inputs = () => [...node.querySelectorAll("input")];
  const renumber = () => inputs().forEach((input, at) => (input.ariaLabel = `${name} ${at + 1}`));
  /** @param {string | File} value */
  function addItem(value) {
    const input = Object.assign(element("input", PLAIN_TEXT), { value });
    const remove = () => {
      input.parentElement?.remove();
      renumber();
      add.focus();
      node.dispatchEvent(new Event("input", { bubbles: true }));
    };
    add.before(element("div", {}, input, smallButton("×", remove, { "aria-label": `${say("remove")}: ${name}` })));
    renumber();
    return input;
  }
  const fill = (/** @type {Typed} */ typed) => {
    node.replaceChildren(add);
    for (const item of Array.isArray(typed) ? typed : [""]) addItem(item);
  };
  const read = () => {
    const items = inputs()
      .map((input) => input.value)
      .filter(Boolean);
    return items.length ? items : null;
  };
  return { node, fill, read };
}

/**
 * @param {string | undefined} accept
 * @param {boolean} multiple
 * @returns {Input}
 */
function fileInput(accept, multiple) {
  const node = Object.assign(element("input", { type: "file" }), {
    multiple,
    accept: accept === "application/octet-stream" ? "" : (accept ?? ""),
  });
  return { node, fill() {}, read: () => (node.files?.length ? [...node.files] : null) };
}

/**
 * @param {Control} control
 * @param {Typed[]} examples What it has in each example.
 * @returns {Input}
 */
function controlFor({ name, kind, options, media_type }, examples) {
  if (kind.startsWith("file")) return fileInput(media_type, kind === "files");
  if (kind === "list") return options && options.length <= 40 ? severalOptions(options) : itemList(name);
  if (kind === "json" || examples.some((example) => String(example).includes("\n"))) return textArea();
  return options ? oneOption(options) : asText(element("input", PLAIN_TEXT));
}
