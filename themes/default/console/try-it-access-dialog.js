// The one place for the server and all credentials, which the overview and every console open.
/* global api, say, element, access, keepAccess, smallButton, serverChoiceRows, secretRows, forgetRequests */
/* exported openAccessDialog, apiAccess, accessDialog, forgetEverythingEntered */

/** @type {Map<CallServer, HTMLDialogElement>} A closed dialog keeps what was typed. */
const accessDialogs = new Map();

/** @returns {ApiAccess} */
function apiAccess() {
  return Reflect.get(api, "access");
}

/**
 * A dialog that is in the page only while it is open.
 * @param {string} title
 * @param {HTMLElement[]} rows
 * @param {HTMLElement[]} buttons Those that follow Done.
 */
function accessDialog(title, rows, buttons = []) {
  const dialog = element("dialog", { class: "access-dialog", "aria-label": title });
  const done = smallButton(say("access_done"), () => dialog.close(), { class: "access-done" });
  const actions = element("div", { class: "access-actions" }, done, ...buttons);
  const content = element("div", { class: "access-rows" }, ...rows, actions);

  dialog.append(element("div", { class: "card console" }, element("p", { class: "card-title" }, title), content));
  dialog.addEventListener("close", () => {
    if (!dialog.open) dialog.remove();
  });
  return dialog;
}

/**
 * All credentials of the API. Those of `call` come first, with the scopes that it needs.
 * @param {CallServer & {ways?: ApiCredential[][]}} call
 */
function credentialsForDialog(call) {
  const byName = new Map();
  for (const credential of [...(call.ways ?? []).flat(), ...Object.values(apiAccess().credentials)]) {
    if (!byName.has(credential.name)) byName.set(credential.name, credential);
  }
  return [...byName.values()];
}

/** Forgets the servers, the credentials and the requests of this tab. */
function forgetEverythingEntered() {
  for (const entered of Object.values(access)) entered.clear();
  keepAccess();
  forgetRequests();
}

/** @param {CallServer} call */
function makeAccessDialog(call) {
  const credentials = credentialsForDialog(call);
  const rows = [element("p", { class: "hint" }, say("access_intro")), ...serverChoiceRows(call)];
  for (const credential of credentials) {
    rows.push(element("div", { class: "access-rows access-credential" }, ...secretRows(call, credential)));
  }

  const forget = smallButton(say("forget"), forgetEverythingEntered);
  return accessDialog(say(credentials.length ? "access_title" : "access_choose_server"), rows, [forget]);
}

/** @param {CallServer} call The endpoint whose server is shown. */
function openAccessDialog(call) {
  const dialog = accessDialogs.get(call) ?? makeAccessDialog(call);
  accessDialogs.set(call, dialog);
  document.body.append(dialog);
  dialog.showModal();
}

document.addEventListener("open-access", () => openAccessDialog(apiAccess().main));
