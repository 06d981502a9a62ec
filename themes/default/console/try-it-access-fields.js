// The fields for credentials, and the rows that a console has for its server and credentials. All of them show the
// values in `access`, and follow when those change.
/* global say, element, access, keepAccess, chosenServer, secretKey, labelledRow, smallButton, serverChoiceRows */
/* global nameOfWay, distinctWays, chosenWay, chooseWay, signInFolds, openAccessDialog, PLAIN_TEXT */
/* exported accessRows, followAccess, accessInput, sharedInput, secretRows, setOrDelete */

/**
 * Calls `update` now, and after each change of the server or the credentials.
 * @param {() => void} update
 */
function followAccess(update) {
  document.addEventListener("access-changed", update);
  update();
}

/**
 * @param {Map<string, string>} values
 * @param {string} key
 * @param {string} text An empty text removes the key.
 */
function setOrDelete(values, key, text) {
  if (text) values.set(key, text);
  else values.delete(key);
}

/**
 * A field in which Enter does not send the form that it is in.
 * @param {Record<string, string>} attributes
 */
function accessInput(attributes = {}) {
  const input = element("input", { ...PLAIN_TEXT, ...attributes });
  input.addEventListener("keydown", (event) => {
    if (event.key === "Enter") event.preventDefault();
  });
  return input;
}

/**
 * A field for a value that is entered once, and shown in every place that has a field for it.
 * @param {Record<string, string>} attributes
 * @param {() => string} read
 * @param {(text: string) => void} write
 */
function sharedInput(attributes, read, write) {
  const input = accessInput(attributes);
  input.addEventListener("input", () => {
    write(input.value);
    keepAccess();
  });
  followAccess(() => {
    if (input.value !== read()) input.value = read();
  });
  return input;
}

/** @param {ApiCredential} credential */
function secretPlaceholder({ prefix, shown, is_authored }) {
  if (/^basic $/i.test(prefix)) return say("user_and_password");
  return is_authored ? (shown ?? "") : "";
}

/**
 * Whether the credential `name` is empty for `server`, although it was entered for another.
 * @param {string} name
 * @param {string} server
 */
function isEnteredElsewhere(name, server) {
  if (access.secrets.has(secretKey(name, server))) return false;
  return [...access.secrets.keys()].some((key) => key.slice(key.indexOf(" ") + 1) === name);
}

/**
 * The field of one credential, and the ways to get it by signing in.
 * @param {CallServer} call
 * @param {ScopedCredential} credential
 * @param {() => void} onEdit
 * @returns {HTMLElement[]}
 */
function secretRows(call, credential, onEdit = () => {}) {
  const { name, prefix } = credential;
  const key = () => secretKey(name, chosenServer(call));
  const input = sharedInput(
    { type: "password", placeholder: secretPlaceholder(credential) },
    () => access.secrets.get(key()) ?? "",
    (text) => {
      setOrDelete(access.secrets, key(), text);
      onEdit();
    },
  );

  const note = element("p", { class: "hint" }, say("access_elsewhere"));
  followAccess(() => {
    note.hidden = !isEnteredElsewhere(name, chosenServer(call));
  });

  const row = labelledRow(name, prefix.trim() || say("credential"), input, note);
  return [row, ...signInFolds(call, credential)];
}

/**
 * A button for each way to authenticate, with "or" between them.
 * @param {Call} call
 */
function wayChoiceRow(call) {
  const group = element("div", { role: "group", class: "chips ways" });
  for (const way of distinctWays(call)) {
    const button = smallButton(nameOfWay(way) || say("access_none"), () => {
      chooseWay(call, way);
      keepAccess();
    });
    followAccess(() => {
      button.ariaPressed = String(chosenWay(call, chosenServer(call)) === way);
    });

    if (group.hasChildNodes()) group.append(element("span", { class: "hint" }, say("access_or")));
    group.append(button);
  }
  return labelledRow(say("access_use"), "", group);
}

/**
 * The fields of the way in use, and of no other.
 * @param {Call} call
 */
function fieldsOfChosenWay(call) {
  const rowsByName = new Map();
  for (const way of distinctWays(call)) {
    // Typing settles the choice. Otherwise, emptying a field could replace it with that of another way.
    const rows = way.flatMap((credential) => secretRows(call, credential, () => chooseWay(call, way)));
    rowsByName.set(nameOfWay(way), rows);
  }

  const holder = element("div", { class: "access-rows" });
  followAccess(() => {
    const rows = rowsByName.get(nameOfWay(chosenWay(call, chosenServer(call))));
    if (rows[0] !== holder.firstChild) holder.replaceChildren(...rows);
  });
  return holder;
}

/**
 * The rows of a console for its server and credentials.
 * @param {Call} call
 * @returns {HTMLElement[]}
 */
function accessRows(call) {
  const rows = serverChoiceRows(call);
  if (distinctWays(call).length > 1) rows.push(wayChoiceRow(call));
  rows.push(fieldsOfChosenWay(call));

  const attributes = { class: "access-link", "aria-haspopup": "dialog" };
  rows.push(smallButton(say("access_all"), () => openAccessDialog(call), attributes));
  return rows;
}
