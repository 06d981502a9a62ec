// The keys under which `access` has what the reader has entered for one server.
/* global serverFor, releasedScriptKeepsSecretsByName */
/* exported keyOnServer, secretKey */

/**
 * @param {string} name
 * @param {string} server
 */
function keyOnServer(name, server) {
  return `${serverFor(server) ?? server} ${name}`;
}

/**
 * A secret belongs to the server for which it was entered, and no other gets it.
 * @param {string} name The name of the credential.
 * @param {string} server
 */
function secretKey(name, server) {
  if (releasedScriptKeepsSecretsByName()) return name;
  return keyOnServer(name, server);
}
