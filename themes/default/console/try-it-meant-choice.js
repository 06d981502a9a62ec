// Which choice of a `oneOf` or an `anyOf` a value is meant as. See `is_meant_for` in src/schema/merge/constraints.rs.
/* global api, jsonTypeOf, allowsTypeOf, isListedValue */
/* exported isMeantAsChoice */

/** The type that a schema without `type` is evidently for, by its keywords. The first that fits counts. */
const TYPES_BY_KEYWORDS = {
  object: /roperties$|^(required|dependentRequired|propertyNames)$/,
  array: /tems$|^contains$/,
  number: /imum$|^multipleOf$/,
  string: /Length$|^(pattern|format)$/,
};

/**
 * Whether `value` has the type of `choice`, and contradicts none of its constant properties.
 * @param {number} choice
 * @param {any} value
 */
function isMeantAsChoice(choice, value) {
  const rules = mergedRulesOf([choice]);
  if (!hasLikelyType(rules, value)) return false;
  if (jsonTypeOf(value) !== "object") return true;

  for (const [name, position] of rules.flatMap((rule) => rule.properties ?? [])) {
    const listed = valuesListedBy(mergedRulesOf([position]));
    if (listed?.length === 1 && Object.hasOwn(value, name) && !isListedValue(listed, value[name])) return false;
  }
  return true;
}

/**
 * Returns the rules at `positions`, with all that their `allOf` brings in.
 * @param {number[]} positions
 */
function mergedRulesOf(positions) {
  const reached = new Set(positions);
  /** @type {SchemaRule[]} */
  const rules = [];
  for (const position of reached) {
    const rule = api.schemas[position] ?? {};
    rules.push(rule);
    for (const member of rule.allOf ?? []) reached.add(member);
  }
  return rules;
}

/**
 * @param {SchemaRule[]} rules
 * @returns {any[] | undefined}
 */
function valuesListedBy(rules) {
  const lists = rules.flatMap((rule) => [rule.enum, rule.enum_beside_const]).filter(Boolean);
  return lists[0]?.filter((/** @type {any} */ value) => lists.slice(1).every((list) => isListedValue(list, value)));
}

/**
 * @param {SchemaRule[]} rules
 * @param {any} value
 */
function hasLikelyType(rules, value) {
  if (value === null && rules.some((rule) => rule.nullable)) return true;
  if (!rules.every((rule) => allowsTypeOf(rule, value))) return false;

  const listed = valuesListedBy(rules);
  if (listed) {
    const types = listed.map(jsonTypeOf);
    if (types.includes("integer") && rules.some((rule) => rule.type?.includes("number"))) types.push("number");
    const canBeMet = listed.some((one) => rules.every((rule) => allowsTypeOf(rule, one)));
    return !canBeMet || allowsTypeOf({ type: types }, value);
  }
  if (rules.some((rule) => rule.type)) return true;

  const keywords = rules.flatMap(Object.keys);
  const describesItems = keywords.includes("items") || keywords.includes("unevaluatedItems");
  const describesProperties = keywords.includes("properties") || keywords.includes("patternProperties");
  if (describesItems && !describesProperties) return Array.isArray(value);

  for (const [type, pattern] of Object.entries(TYPES_BY_KEYWORDS)) {
    if (keywords.some((keyword) => pattern.test(keyword))) return allowsTypeOf({ type: [type] }, value);
  }
  return true;
}
