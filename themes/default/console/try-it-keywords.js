// The keywords of a schema that look at one value and at nothing inside it. See src/schema/validate/keywords.rs.
/* global say, ExactNumber, jsonTypeOf, decimalOf, compareDecimals, isDecimalMultiple, isInFormat, patternVerdict */
/* exported allowsTypeOf, typeBreach, scalarBreaches, countBreaches, hasRepeatedItem, isListedValue */

/**
 * @typedef {Record<string, any>} SchemaRule JSON Schema keywords, with a position in `api.schemas` for each subschema.
 * @typedef {{label: string, wanted?: string | number, found?: string}} Breach A label, and the words for it.
 */

const MOST_NAMED_VALUES = 20;

/** @type {Record<string, (order: number) => boolean>} Whether a bound allows a number, by how the two compare. */
const BOUND_TESTS = {
  minimum: (order) => order >= 0,
  exclusiveMinimum: (order) => order > 0,
  maximum: (order) => order <= 0,
  exclusiveMaximum: (order) => order < 0,
};

/** The labels for each kind of thing that is counted. */
const COUNT_LABELS = {
  characters: { one: "rule_character", several: "rule_characters", below: "too_short", above: "too_long" },
  items: { one: "rule_item", several: "rule_items", below: "too_small", above: "too_large" },
  properties: { one: "rule_property", several: "rule_properties", below: "too_small", above: "too_large" },
  matches: { one: "matching_item", several: "matching_items", below: "too_small", above: "too_large" },
};

/**
 * @param {SchemaRule} rule
 * @param {any} value
 * @returns {boolean}
 */
function allowsTypeOf(rule, value) {
  if (!rule.type) return true;
  const type = jsonTypeOf(value);
  return rule.type.includes(type) || (type === "integer" && rule.type.includes("number"));
}

/**
 * @param {string[]} types
 * @param {any} value
 * @returns {Breach}
 */
function typeBreach(types, value) {
  if (types.length === 0) return { label: "not_allowed" };
  const wanted = types.reduce((earlier, type) => say("rule_or", earlier, type));
  return { label: "other_type", wanted, found: jsonTypeOf(value) };
}

/**
 * @param {SchemaRule} rule
 * @param {any} value
 * @returns {Breach[]}
 */
function scalarBreaches(rule, value) {
  const breaches = [];
  const isText = typeof value === "string";

  if (isText && rule.format && !isInFormat(rule.format, value)) {
    breaches.push({ label: "wrong_format", wanted: rule.format });
  }
  breaches.push(...listBreaches(rule.enum, value, rule.is_const ? "not_const" : "not_listed"));
  breaches.push(...listBreaches(rule.enum_beside_const, value, "not_listed"));
  if (value instanceof ExactNumber) breaches.push(...numberBreaches(rule, decimalOf(value)));
  if (isText) breaches.push(...countBreaches("characters", [...value].length, rule.minLength, rule.maxLength));
  if (isText && rule.pattern && patternVerdict(rule.pattern, value) === false) {
    breaches.push({ label: "no_match", wanted: rule.pattern });
  }
  return breaches;
}

/**
 * @param {any[] | undefined} listed
 * @param {any} value
 * @param {string} label
 * @returns {Breach[]}
 */
function listBreaches(listed, value, label) {
  if (!listed || isListedValue(listed, value)) return [];
  const named = listed.slice(0, MOST_NAMED_VALUES).map((one) => JSON.stringify(one));
  return [{ label, wanted: named.join(", ") }];
}

/**
 * @param {SchemaRule} rule
 * @param {Decimal} number
 * @returns {Breach[]}
 */
function numberBreaches(rule, number) {
  const breaches = [];
  for (const [keyword, allows] of Object.entries(BOUND_TESTS)) {
    const bound = rule[`${keyword}_digits`] ?? rule[keyword];
    if (bound !== undefined && !allows(compareDecimals(number, decimalOf(bound)))) {
      breaches.push({ label: keyword, wanted: bound });
    }
  }
  if (rule.multipleOf && !isDecimalMultiple(number, decimalOf(rule.multipleOf))) {
    breaches.push({ label: "multipleOf", wanted: rule.multipleOf });
  }
  return breaches;
}

/**
 * @param {keyof typeof COUNT_LABELS} things
 * @param {number} count
 * @returns {Breach[]}
 */
function countBreaches(things, count, minimum = 0, maximum = Infinity) {
  if (count >= minimum && count <= maximum) return [];

  const labels = COUNT_LABELS[things];
  const found = say(count === 1 ? labels.one : labels.several, count);
  if (count < minimum) return [{ label: labels.below, wanted: minimum, found }];
  return [{ label: labels.above, wanted: maximum, found }];
}

/**
 * Returns a text that is the same for equal values.
 * @param {any} value
 * @param {(number: ExactNumber | number) => string} writeNumber
 * @returns {string}
 */
function comparableText(value, writeNumber) {
  if (value instanceof ExactNumber || typeof value === "number") return writeNumber(value);
  if (Array.isArray(value)) return `[${value.map((item) => comparableText(item, writeNumber))}]`;
  if (jsonTypeOf(value) !== "object") return JSON.stringify(value);

  const names = Object.keys(value).sort();
  return `{${names.map((name) => JSON.stringify(name) + comparableText(value[name], writeNumber))}}`;
}

/**
 * The numbers of an `enum` have been read as doubles, so those of `value` are compared as doubles too.
 * @param {any[]} listed
 * @param {any} value
 */
function isListedValue(listed, value) {
  if (typeof value === "string") return listed.includes(value);

  /** @param {ExactNumber | number} number */
  const asDouble = (number) => String(Number(number));
  const text = comparableText(value, asDouble);
  return listed.some((one) => comparableText(one, asDouble) === text);
}

/** @param {any[]} items */
function hasRepeatedItem(items) {
  /** @param {ExactNumber | number} number */
  const exactly = (number) => Object.values(decimalOf(number)).join("e");
  return new Set(items.map((item) => comparableText(item, exactly))).size < items.length;
}
