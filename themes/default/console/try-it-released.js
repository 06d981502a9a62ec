// What the console needs to work beside scripts that a user has copied from an earlier release. No other file asks
// which version of a script it is joined with.
//
// The released scripts know one secret for each credential, whatever the server. Those that only read secrets get the
// ones for the server on show. Two of them decide how secrets are kept, and then the rest has to follow.
/* global api, access, chosenServer, chosenWay, secretOf, credentialRows */
/* exported releasedScriptKeepsSecretsByName, secretOnShow */

/** The released try-it-access.js has only the maps `servers` and `secrets`. */
const hasReleasedAccess = !("ways" in access);
if (hasReleasedAccess) {
  Object.assign(access, { ways: new Map(), clientIds: new Map(), clientSecrets: new Map(), signIns: new Map() });
}

/** @type {Map<ApiCredential, Call> | undefined} The endpoint of each credential. No two endpoints share an object. */
let callsByCredential;

/** The released try-it-access.js looks a secret up by its name alone, and the released try-it-window.js stores it so. */
function releasedScriptKeepsSecretsByName() {
  // @ts-expect-error Only the released try-it-window.js declares this function.
  const hasReleasedWindow = typeof credentialRows === "function";
  return hasReleasedAccess || hasReleasedWindow;
}

/** @param {ApiCredential} credential */
function callOfCredential(credential) {
  if (!callsByCredential) {
    callsByCredential = new Map();
    for (const call of Object.values(api.endpoints)) {
      for (const own of call.ways.flat()) callsByCredential.set(own, call);
    }
  }
  return callsByCredential.get(credential);
}

/**
 * Answers a released script, which names no server, with the secret for the server that the credential's endpoint
 * shows. Such a script takes the first way that has all its secrets, so only the chosen way has any.
 * @param {ApiCredential} credential
 * @returns {string}
 */
function secretOnShow(credential) {
  const call = callOfCredential(credential);
  if (!call) return "";

  const server = chosenServer(call);
  if (!chosenWay(call, server).includes(credential)) return "";
  return secretOf(credential, server);
}
