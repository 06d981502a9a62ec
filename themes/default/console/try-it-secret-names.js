// Tells by its name whether a value that is not a documented credential may still be a secret.
/* global IDEMPOTENCY_HEADER */
/* exported isSecretName, isSecretHeader */

const SECRET_NAME_WORDS =
  /pass(word|wd|phrase|code)|secret|token|credential|authorization|(api|access|private).?key|signature|session|cookie|jwt|cv[cv]|card.?number/i;
const PAGING_TOKEN_NAME = /^(next|page|next.?page|continuation).?token$/i;

/** @param {string} name The name of a parameter, or of a member of a body. */
function isSecretName(name) {
  return SECRET_NAME_WORDS.test(name) && !PAGING_TOKEN_NAME.test(name);
}

/** @param {string} name */
function isSecretHeader(name) {
  if (IDEMPOTENCY_HEADER.test(name)) return false;
  return isSecretName(name) || /auth|key$/i.test(name);
}
