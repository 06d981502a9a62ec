// JSON whose numbers keep their digits. A double would change a long id, and makes 0.07 no multiple of 0.01.
/* exported ExactNumber, parseExactJson, exactJsonText, jsonTypeOf, decimalOf, compareDecimals, isDecimalMultiple */
/* exported parseWithNumbersAsText */

/** @typedef {{digits: bigint, exponent: number}} Decimal The number `digits × 10^exponent`, without closing zeros. */

const JSON_STRING_OR_NUMBER = /"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*/g;
/** More powers of ten than this cannot make a number divisible by the step of any real schema. */
const MOST_USEFUL_POWERS = 128;

/** A number as it was written. */
class ExactNumber {
  /** @param {string} text */
  constructor(text) {
    this.text = text;
  }

  toString() {
    return this.text;
  }
}

/**
 * Parses JSON with an `ExactNumber` for each number. Throws as `JSON.parse` does.
 * @param {string} text
 * @returns {any}
 */
function parseExactJson(text) {
  JSON.parse(text);

  // Each number is replaced by its position in this list.
  /** @type {ExactNumber[]} */
  const numbers = [];
  const outline = text.replace(JSON_STRING_OR_NUMBER, (token) => {
    if (token.startsWith('"')) return token;
    numbers.push(new ExactNumber(token));
    return String(numbers.length - 1);
  });
  return JSON.parse(outline, (_, value) => (typeof value === "number" ? numbers[value] : value));
}

/**
 * Parses JSON with text for every number, so that it keeps its digits. Throws as `JSON.parse` does.
 * @param {string} json
 * @returns {any}
 */
function parseWithNumbersAsText(json) {
  return JSON.parse(json.replace(JSON_STRING_OR_NUMBER, (token) => (token.startsWith('"') ? token : `"${token}"`)));
}

/**
 * Writes a value that may hold an `ExactNumber` as indented JSON.
 * @param {any} value
 * @returns {string}
 */
function exactJsonText(value) {
  /** @type {string[]} */
  const numbers = [];
  /** @type {(key: string, part: any) => any} */
  const byPosition = (_, part) => {
    if (!(part instanceof ExactNumber)) return part;
    numbers.push(part.text);
    return numbers.length - 1;
  };
  const outline = JSON.stringify(value, byPosition, 2);
  return outline.replace(JSON_STRING_OR_NUMBER, (token) => (token.startsWith('"') ? token : numbers[Number(token)]));
}

/**
 * Returns the type by its name in JSON Schema. A whole number is an `integer`.
 * @param {any} value
 */
function jsonTypeOf(value) {
  if (value === null) return "null";
  if (Array.isArray(value)) return "array";
  if (value instanceof ExactNumber || typeof value === "number") {
    return decimalOf(value).exponent >= 0 ? "integer" : "number";
  }
  return typeof value;
}

/**
 * @param {ExactNumber | number | string} number
 * @returns {Decimal}
 */
function decimalOf(number) {
  const parts = /^(-?)(\d+)\.?(\d*)(?:e(.+))?$/i.exec(String(number));
  if (!parts) return { digits: 0n, exponent: 0 };

  const [, sign, whole, fraction, power = "0"] = parts;
  const written = whole + fraction;
  let length = written.length;
  while (written[length - 1] === "0") length--;
  if (length === 0) return { digits: 0n, exponent: 0 };
  return { digits: BigInt(sign + written.slice(0, length)), exponent: Number(power) + whole.length - length };
}

/**
 * Returns a negative number if `first` is the smaller, zero if they are equal, and else a positive number.
 * @param {Decimal} first
 * @param {Decimal} second
 * @returns {number}
 */
function compareDecimals(first, second) {
  if (first.exponent < second.exponent) return -compareDecimals(second, first);

  // Once `first` has more digits than `second`, further zeros change nothing.
  const zeros = Math.min(first.exponent - second.exponent, String(second.digits).length);
  return Number(first.digits * 10n ** BigInt(zeros) - second.digits);
}

/**
 * @param {Decimal} number
 * @param {Decimal} step
 */
function isDecimalMultiple(number, step) {
  if (number.digits === 0n || step.digits === 0n) return true;
  if (number.exponent < step.exponent) return false;

  const zeros = Math.min(number.exponent - step.exponent, MOST_USEFUL_POWERS);
  return (number.digits * 10n ** BigInt(zeros)) % step.digits === 0n;
}
