// Tells by its name whether a value that is not a documented credential may still be a secret. A wrong guess
// only keeps a value out of storage and away from other servers, so these names are wide. The few headers that get a
// credential's field are chosen in src/export/console/credentials.rs.
/* global IDEMPOTENCY_HEADER */
/* exported isSecretName, isSecretHeader, isSecretControl */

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

/** @param {Control} control */
function isSecretControl(control) {
  if (control.in === "cookie") return true;
  return control.in === "header" ? isSecretHeader(control.name) : isSecretName(control.name);
}
