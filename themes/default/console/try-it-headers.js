// The headers that the reader adds to a request.
/* global say, element, smallButton, PLAIN_TEXT, isSecretHeader, announceEdit */
/* exported addedHeaderList */

/**
 * @typedef {object} AddedHeader
 * @property {HTMLElement} row
 * @property {HTMLInputElement} name
 * @property {HTMLInputElement} value
 * @property {Map<string, string>} secretsByServer What `value` held for each of the other servers.
 */

/** @returns {AddedHeader} */
function emptyAddedHeader() {
  /** @param {string} label */
  const input = (label) => element("input", { ...PLAIN_TEXT, "aria-label": label, placeholder: label });
  const name = input(say("header_name"));
  const value = input(say("header_value"));
  return { row: element("div", {}, name, value), name, value, secretsByServer: new Map() };
}

/** @param {AddedHeader} header */
function maskIfSecret({ name, value }) {
  value.type = isSecretHeader(name.value.trim()) ? "password" : "text";
}

function addedHeaderList() {
  /** @type {Set<AddedHeader>} */
  const headers = new Set();
  const node = element("div", { class: "items added-headers" });
  const addButton = smallButton(say("add_header"), () => add().name.focus());

  function add() {
    const header = emptyAddedHeader();
    const remove = () => {
      headers.delete(header);
      header.row.remove();
      addButton.focus();
      announceEdit(node);
    };
    header.row.append(smallButton("×", remove, { "aria-label": say("remove_header") }));
    header.name.addEventListener("input", () => maskIfSecret(header));
    headers.add(header);
    node.append(header.row);
    return header;
  }

  /**
   * @param {string} name
   * @param {string} value
   */
  function set(name, value) {
    const existing = [...headers].find((header) => header.name.value.toLowerCase() === name.toLowerCase());
    const header = existing ?? add();
    header.name.value = name;
    header.value.value = value;
    maskIfSecret(header);
  }

  /** @returns {[string, string][]} A row without a value is left out, like any other empty control. */
  function read() {
    const filled = [...headers].filter(({ value }) => value.value.trim());
    return filled.map(({ name, value }) => [name.value.trim(), value.value.trim()]);
  }

  /** @param {(name: string) => boolean} isUnwanted */
  function removeWhere(isUnwanted) {
    for (const header of headers) {
      if (!isUnwanted(header.name.value.trim())) continue;
      header.row.remove();
      headers.delete(header);
    }
  }

  /**
   * A secret belongs to the server for which it was entered, so its field shows the one for `next`.
   * @param {string} last
   * @param {string} next
   */
  function changeServer(last, next) {
    for (const { name, value, secretsByServer } of headers) {
      if (!isSecretHeader(name.value.trim())) continue;
      secretsByServer.set(last, value.value);
      value.value = secretsByServer.get(next) ?? "";
    }
  }

  return { node, addButton, set, read, removeWhere, changeServer };
}
