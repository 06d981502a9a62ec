// What is wrong with a request, by the rules that src/export/console/rules.rs lists. It is advice: the server decides.
/* global api, say, chosenServer, secretOf, wayInUse */
/* exported problemsOf */

/** @typedef {Record<string, any>} Rule JSON Schema keywords, with a position in `api.schemas` for each subschema. */

const MOST_CHECKS = 200_000;
/** @type {Record<string, RegExp>} */
const FORMATS = {
  email: /^.+@.+$/,
  uuid: /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i,
  date: /^\d{4}-\d\d-\d\d$/,
  "date-time": /^\d{4}-\d\d-\d\d[t ]\d\d:\d\d:\d\d(\.\d+)?(z|[+-]\d\d:\d\d)$/i,
  uri: /^[a-z][a-z\d+.-]*:\S*$/i,
};
/** The place in `api.schemas` for the rule that a link adds to the schemas of its body. */
const LINK_RULE = -1;
let checksLeft = 0;
/** How many rules were passed over, because the page's data lacks them or the checks have run out. */
let skippedRules = 0;

/**
 * @typedef {{path: string[], label: string, detail?: string | number}} Fault
 * @typedef {{value: any, path: string[], around: number[]}} Subject `around` are the schemas in progress on this value.
 */

/** @param {any} value */
const typeName = (value) => (value === null ? "null" : Array.isArray(value) ? "array" : typeof value);

/** @type {(value: any) => string} */
const canonical = (value) =>
  JSON.stringify(value, (_, part) =>
    typeName(part) === "object" ? Object.fromEntries(Object.entries(part).sort()) : part,
  );

/**
 * A pattern that this browser cannot read refuses nothing.
 * @param {string} pattern
 * @param {string} text
 */
function matchesPattern(pattern, text) {
  for (const flags of /\\[AZ]|\[:/.test(pattern) ? [] : ["u", ""]) {
    try {
      return new RegExp(pattern, flags).test(text);
    } catch {
      // The older syntax may do.
    }
  }
  return true;
}

/** @type {Record<string, (limit: any, value: any) => boolean | string>} True where the rule holds, else false or a label. */
const LIMITS = {
  // A double cannot tell a longer number from its neighbours.
  minimum: (limit, value) => typeof value !== "number" || value >= limit,
  maximum: (limit, value) => typeof value !== "number" || value <= limit,
  exclusiveMinimum: (limit, value) =>
    typeof value !== "number" || value > limit || (value === limit && Math.abs(value) > Number.MAX_SAFE_INTEGER),
  exclusiveMaximum: (limit, value) =>
    typeof value !== "number" || value < limit || (value === limit && Math.abs(value) > Number.MAX_SAFE_INTEGER),
  multipleOf: (limit, value) =>
    typeof value !== "number" || !(Math.abs(value / limit - Math.round(value / limit)) > 1e-6),
  minLength: (limit, value) => typeof value !== "string" || [...value].length >= limit,
  maxLength: (limit, value) => typeof value !== "string" || [...value].length <= limit,
  pattern: (pattern, value) => typeof value !== "string" || matchesPattern(pattern, value) || "no_match",
  format: (format, value) =>
    typeof value !== "string" || !Object.hasOwn(FORMATS, format) || FORMATS[format].test(value) || "wrong_format",
  enum: (values, value) => values.map(canonical).includes(canonical(value)) || "not_listed",
  minItems: (limit, value) => !Array.isArray(value) || value.length >= limit || "too_few",
  maxItems: (limit, value) => !Array.isArray(value) || value.length <= limit || "too_many",
  uniqueItems: (_, value) => !Array.isArray(value) || new Set(value.map(canonical)).size === value.length || "repeats",
  minProperties: (limit, value) => typeName(value) !== "object" || Object.keys(value).length >= limit || "too_few",
  maxProperties: (limit, value) => typeName(value) !== "object" || Object.keys(value).length <= limit || "too_many",
};

/**
 * @param {number | undefined} position
 * @param {Subject} outer
 * @returns {Fault[]}
 */
function faults(position, outer) {
  if (position === undefined || outer.around.includes(position)) return [];
  if (!api.schemas[position] || outer.path.length > 100 || checksLeft-- <= 0) {
    skippedRules++;
    return [];
  }
  const [rule, { value, path }] = [api.schemas[position], outer];
  const subject = { ...outer, around: [...outer.around, position] };
  if (rule.nullable && value === null) return [];
  if (
    rule.type &&
    !rule.type.includes(typeName(value)) &&
    !(rule.type.includes("integer") && Number.isInteger(value))
  ) {
    return [{ path, label: rule.type.length ? "wrong_type" : "not_allowed", detail: rule.type.join(", ") }];
  }
  const broken = Object.entries(LIMITS).flatMap(([key, holds]) => {
    const verdict = !(key in rule) || holds(rule[key], value);
    return verdict === true
      ? []
      : [
          {
            path,
            label: verdict || key,
            detail: key === "enum" ? rule.enum.slice(0, 20).map(canonical).join(", ") : rule[key],
          },
        ];
  });
  const inside =
    typeName(value) === "object"
      ? propertyFaults(rule, subject)
      : Array.isArray(value)
        ? itemFaults(rule, subject)
        : [];
  return [...broken, ...inside, ...logicFaults(rule, subject)];
}

/**
 * @param {Subject} subject
 * @param {string | number} key
 * @returns {Subject}
 */
const within = ({ value, path }, key) => ({ value: value[key], path: [...path, String(key)], around: [] });

/**
 * @param {Rule} rule
 * @param {Subject} subject
 */
function itemFaults(rule, subject) {
  return /** @type {any[]} */ (subject.value).flatMap((_, at) =>
    faults(rule.prefixItems?.[at] ?? rule.items, within(subject, at)),
  );
}

/**
 * @param {Rule} rule
 * @param {Subject} subject
 */
function propertyFaults(rule, subject) {
  /** @type {(list: [string, any][] | undefined, test: (key: string) => boolean) => any[]} */
  const where = (list, test) => (list ?? []).filter(([key]) => test(key)).map(([, found]) => found);
  /** @param {string} name */
  const has = (name) => Object.hasOwn(subject.value, name);
  const required = [...(rule.required ?? []), ...where(rule.dependentRequired, has).flat()];
  const missing = required
    .filter((name) => !has(name))
    .map((name) => ({ path: [...subject.path, name], label: "is_missing" }));
  const wrong = Object.keys(subject.value).flatMap((name) => {
    const own = [
      ...where(rule.properties, (key) => key === name),
      ...where(rule.patternProperties, (pattern) => matchesPattern(pattern, name)),
    ];
    return (own.length ? own : [rule.additionalProperties]).flatMap((position) =>
      faults(position, within(subject, name)),
    );
  });
  return [...missing, ...wrong];
}

/**
 * A fault is always certain, but a value is sure to fit only if no rule was passed over.
 * @param {number} position
 * @param {Subject} subject
 */
function verdictOf(position, subject) {
  const skippedBefore = skippedRules;
  const found = faults(position, subject);
  return { found, surelyFits: found.length === 0 && skippedRules === skippedBefore };
}

/**
 * @param {Rule} rule
 * @param {Subject} subject
 * @returns {Fault[]}
 */
function logicFaults(rule, subject) {
  /** @param {number | undefined} position */
  const under = (position) => faults(position, subject);
  const found = (rule.allOf ?? []).flatMap(under);
  for (const key of ["anyOf", "oneOf"].filter((key) => key in rule)) {
    const verdicts = /** @type {number[]} */ (rule[key]).map((position) => verdictOf(position, subject));
    const each = verdicts.map((verdict) => verdict.found);
    const surelyFitting = verdicts.filter((verdict) => verdict.surelyFits).length;
    const fitting = each.filter((list) => !list.length).length;
    // A choice of another type, or with another tag, is not the one that is meant.
    const meant = each.filter(
      (list) =>
        !list.some(({ path, label }) => label === (path.length === subject.path.length ? "wrong_type" : "not_listed")),
    );
    if (!fitting) found.push(...(meant.length === 1 ? meant[0] : [{ path: subject.path, label: "no_choice" }]));
    if (surelyFitting > 1 && key === "oneOf") found.push({ path: subject.path, label: "two_choices" });
  }
  if (rule.not?.some((/** @type {number} */ position) => verdictOf(position, subject).surelyFits))
    found.push({ path: subject.path, label: "not_allowed" });
  if ("if" in rule) {
    const condition = verdictOf(rule.if, subject);
    if (condition.surelyFits) found.push(...under(rule.then));
    else if (condition.found.length) found.push(...under(rule.else));
  }
  return found;
}

/**
 * @param {number[]} schemas
 * @param {any} value
 * @param {string[]} path
 */
const allFaults = (schemas, value, path) =>
  schemas.flatMap((position) => faults(position, { value, path, around: [] }));

/**
 * A control has only text. It is right if any reading of that is, and else judged by a reading of the right type.
 * @param {Control} control
 * @param {Typed} typed
 * @returns {Fault[]}
 */
function controlFaults({ name, kind, required, schemas }, typed) {
  if (typed === null) return required && kind !== "none" ? [{ path: [name], label: "is_missing" }] : [];
  if (kind.startsWith("file")) return [];
  if (kind === "json") return jsonFaults(schemas, String(typed), [name]);
  /** @param {string | File} text */
  const parsed = (text) =>
    /^(-?\d+(\.\d+)?(e[+-]?\d+)?|true|false|null)$/i.test(String(text))
      ? (JSON.parse(
          String(text)
            .toLowerCase()
            .replace(/^(-?)0+(?=\d)/, "$1"),
        ) ?? null)
      : text;
  const readings = [typed, Array.isArray(typed) ? typed.map(parsed) : parsed(typed)].map((value) =>
    allFaults(schemas, value, [name]),
  );
  /** @param {Fault[]} list */
  const weight = (list) => list.length + 1000 * list.filter(({ label }) => label === "wrong_type").length;
  return weight(readings[1]) < weight(readings[0]) ? readings[1] : readings[0];
}

/**
 * @param {number[]} schemas
 * @param {string} text
 * @param {string[]} path
 * @returns {Fault[]}
 */
function jsonFaults(schemas, text, path) {
  try {
    return allFaults(schemas, JSON.parse(text), path);
  } catch (error) {
    return [{ path, label: "not_json", detail: /** @type {Error} */ (error).message }];
  }
}

/**
 * @param {CallBody} body
 * @param {Filled} filled
 * @returns {Fault[]}
 */
function bodyFaults({ encoding, schemas, also_required, is_partial, is_optional, members }, filled) {
  if (is_optional && [filled.body, ...filled.members].every((typed) => typed === null)) return [];
  if (members.length) return members.flatMap((member, at) => controlFaults(member, filled.members[at]));
  if (encoding === "lines")
    return String(filled.body ?? "")
      .split("\n")
      .filter((line) => line.trim())
      .flatMap((line) => jsonFaults([], line, []));
  if (encoding !== "json") return filled.body === null ? [{ path: [], label: "is_missing" }] : [];
  api.schemas[LINK_RULE] = { required: also_required, allOf: schemas };
  const found = jsonFaults([LINK_RULE], String(filled.body ?? "{}"), []);
  // A merge patch may remove anything with a null.
  const hasRemovals = is_partial && String(filled.body).includes("null");
  return hasRemovals ? found.filter(({ label }) => label !== "wrong_type") : found;
}

/**
 * @param {Call} call
 * @param {Filled} filled
 * @returns {string[]} A sentence for each problem.
 */
function problemsOf(call, filled) {
  checksLeft = MOST_CHECKS;
  const server = chosenServer(call);
  const lacking = wayInUse(call, server).filter(
    (credential) => !secretOf(credential, server) && !credential.is_authored,
  );
  /** @type {Fault[]} */
  const found = [
    ...lacking.map(({ name }) => ({ path: [name], label: "is_missing" })),
    ...call.parameters.flatMap((control, at) => controlFaults(control, filled.parameters[at])),
    ...(call.body ? bodyFaults(call.body, filled) : []),
  ];
  return [...new Set(found.map(({ path, label, detail }) => say(label, path.join(".") || say("body"), detail ?? "")))];
}
