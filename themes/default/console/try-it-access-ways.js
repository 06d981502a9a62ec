// Decides which of an endpoint's alternative ways to authenticate is in use. A way is a set of credentials that are
// sent together.
/* global access, secretOf */
/* exported nameOfWay, distinctWays, chosenWay, chooseWay */

/**
 * The name of a way, such as "token + key". It is empty for a way that needs nothing.
 * @param {ApiCredential[]} way
 */
function nameOfWay(way) {
  return way.map((credential) => credential.name).join(" + ");
}

/**
 * The ways of `call`. Of those that differ only in their scopes, the first is enough.
 * @param {Call} call
 */
function distinctWays(call) {
  const names = call.ways.map(nameOfWay);
  return call.ways.filter((_, position) => names.indexOf(names[position]) === position);
}

/**
 * Endpoints that offer the same ways share the reader's choice.
 * @param {Call} call
 */
function wayChoiceKey(call) {
  return JSON.stringify(distinctWays(call).map(nameOfWay).sort());
}

/**
 * @param {Call} call
 * @param {ApiCredential[]} way
 */
function chooseWay(call, way) {
  if (call.ways.length > 1) access.ways.set(wayChoiceKey(call), nameOfWay(way));
}

/**
 * The way that the reader chose, or else the first for which everything is entered, or else the one in the samples.
 * @param {Call} call
 * @param {string} server
 * @returns {ApiCredential[]}
 */
function chosenWay(call, server) {
  const chosenName = access.ways.get(wayChoiceKey(call));
  const chosen = call.ways.find((way) => nameOfWay(way) === chosenName);
  if (chosen) return chosen;

  const complete = call.ways.find((way) => way.length && way.every((credential) => secretOf(credential, server)));
  return complete ?? call.ways[0];
}
