// A new idempotency key for each request. With a repeated key, a server replays its first reply and does nothing.
/* global problemsOf */
/* exported isIdempotencyKey, idempotencyKeys, IDEMPOTENCY_HEADER */

const IDEMPOTENCY_HEADER = /idempoten(cy|ce|t)[-_]?(key|token|id)$|^(paypal|repeatability)-request-id$/i;

/** @param {Control} control */
function isIdempotencyKey(control) {
  return control.in === "header" && control.kind === "text" && IDEMPOTENCY_HEADER.test(control.name);
}

/**
 * @param {number} length
 * @param {number} radix
 */
function randomKeyDigits(length, radix) {
  const numbers = crypto.getRandomValues(new Uint32Array(length));
  return Array.from(numbers, (number) => (number % radix).toString(radix)).join("");
}

/** `crypto.randomUUID` is missing on a page that is served over plain HTTP. */
function randomKeyUuid() {
  return "xxxxxxxx-xxxx-4xxx-axxx-xxxxxxxxxxxx".replace(/x+/g, (run) => randomKeyDigits(run.length, 16));
}

/**
 * A UUID if the header's schema allows one. Otherwise the key is shorter, or has the shape of the example.
 * @param {Call} call
 * @param {number} position
 */
function newIdempotencyKey(call, position) {
  const uuid = randomKeyUuid();
  const candidates = [uuid, randomKeyDigits(32, 16)];
  const example = call.examples[0].parameters[position];
  if (typeof example === "string") {
    candidates.push(example.replace(/[a-z\d]{1,64}$/i, (run) => randomKeyDigits(run.length, 10)));
  }

  const headerAlone = { ...call, parameters: [call.parameters[position]], body: null, ways: [[]] };
  /** @param {string} key */
  const fits = (key) => problemsOf(headerAlone, { parameters: [key], members: [], body: null }).length === 0;
  return candidates.find(fits) ?? uuid;
}

/**
 * The keys of one console's next request. They are made in advance, so that the form can show them.
 * @param {Call} call
 */
function idempotencyKeys(call) {
  /** @type {Map<number, string>} */
  const keysByPosition = new Map();

  function renew() {
    for (const [position, control] of call.parameters.entries()) {
      if (isIdempotencyKey(control)) keysByPosition.set(position, newIdempotencyKey(call, position));
    }
  }

  /**
   * Returns `content` with a key wherever the reader has typed none.
   * @param {FormContent} content
   * @returns {FormContent}
   */
  function addTo(content) {
    const parameters = content.parameters.map((typed, position) => typed ?? keysByPosition.get(position) ?? null);
    return { ...content, parameters };
  }

  renew();
  return { renew, addTo };
}
