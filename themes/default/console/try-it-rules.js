// Validates a value against the schemas that src/export/console/rules.rs lists, as src/schema/validate/ does.
// A page's data may lack a schema. So a fault is always certain, but a value is sure to fit only if nothing was skipped.
/* global api, jsonTypeOf, patternVerdict, isMeantAsChoice */
/* global allowsTypeOf, typeBreach, scalarBreaches, countBreaches, hasRepeatedItem */
/* exported validateValue */

/**
 * @typedef {Breach & {path: string[]}} RuleFault
 * @typedef {object} Validation The check of one value.
 * @property {any} value It has an `ExactNumber` for each number.
 * @property {string[]} path
 * @property {number[]} active The schemas that are in progress on this value.
 * @property {RuleFault[]} faults
 * @property {Set<string | number>} evaluated The properties or items that some keyword has looked at.
 * @property {{left: number, skipped: number}} steps The whole check shares these.
 */

const MOST_VALIDATION_STEPS = 200_000;
const MOST_VALIDATED_LEVELS = 100;

/**
 * @param {number[]} schemas
 * @param {any} value
 * @param {string[]} path
 */
function validateValue(schemas, value, path) {
  const steps = { left: MOST_VALIDATION_STEPS, skipped: 0 };
  /** @type {Validation} */
  const check = { value, path, active: [], faults: [], evaluated: new Set(), steps };
  for (const position of schemas) applyRule(position, check);
  return { faults: check.faults, surelyFits: check.faults.length === 0 && steps.skipped === 0 };
}

/**
 * @param {Validation} check
 * @param {...Breach} breaches
 */
function reportBreaches(check, ...breaches) {
  for (const breach of breaches) check.faults.push({ ...breach, path: check.path });
}

/**
 * @param {number | undefined} position
 * @param {Validation} outer
 */
function applyRule(position, outer) {
  if (position === undefined || outer.active.includes(position)) return;

  const { value, steps } = outer;
  const rule = api.schemas[position];
  steps.left--;
  if (!rule || steps.left < 0 || outer.path.length > MOST_VALIDATED_LEVELS) {
    steps.skipped++;
    return;
  }
  if (rule.nullable && value === null) return;
  if (!allowsTypeOf(rule, value)) {
    reportBreaches(outer, typeBreach(rule.type, value));
    return;
  }

  /** @type {Validation} */
  const check = { ...outer, active: [...outer.active, position], evaluated: new Set() };
  const skippedBefore = steps.skipped;
  reportBreaches(check, ...scalarBreaches(rule, value));
  applyLogicRules(rule, check);

  // A schema that was skipped may have evaluated anything.
  const knowsEvaluated = steps.skipped === skippedBefore;
  if (Array.isArray(value)) applyArrayRules(rule, check, knowsEvaluated);
  if (jsonTypeOf(value) === "object") applyObjectRules(rule, check, knowsEvaluated);
  for (const key of check.evaluated) outer.evaluated.add(key);
}

/**
 * Tries a schema whose failure is no fault in itself. There is no verdict if something was skipped.
 * @param {number} position
 * @param {Validation} outer
 * @returns {boolean | undefined}
 */
function passesRule(position, outer) {
  const skippedBefore = outer.steps.skipped;
  /** @type {Validation} */
  const trial = { ...outer, faults: [], evaluated: new Set() };
  applyRule(position, trial);
  if (trial.faults.length) return false;

  for (const key of trial.evaluated) outer.evaluated.add(key);
  return outer.steps.skipped === skippedBefore ? true : undefined;
}

/**
 * @param {Validation} outer
 * @param {string | number} key
 * @returns {Validation}
 */
function checkOfChild(outer, key) {
  return { ...outer, value: outer.value[key], path: [...outer.path, String(key)], active: [], evaluated: new Set() };
}

/**
 * @param {SchemaRule} rule
 * @param {Validation} check
 */
function applyLogicRules(rule, check) {
  for (const member of rule.allOf ?? []) applyRule(member, check);
  if (rule.anyOf) applyChoices(rule.anyOf, check, "no_any_of");
  if (rule.oneOf && applyChoices(rule.oneOf, check, "no_one_of") > 1) reportBreaches(check, { label: "two_choices" });

  for (const forbidden of rule.not ?? []) {
    if (passesRule(forbidden, { ...check, evaluated: new Set() })) reportBreaches(check, { label: "forbidden" });
  }
  if ("if" in rule) {
    const holds = passesRule(rule.if, check);
    if (holds !== undefined) applyRule(holds ? rule.then : rule.else, check);
  }
  for (const [name, dependent] of rule.dependentSchemas ?? []) {
    if (jsonTypeOf(check.value) === "object" && Object.hasOwn(check.value, name)) applyRule(dependent, check);
  }
}

/**
 * If the value fits no choice but is evidently meant as one, this reports what is wrong under that one.
 * @param {number[]} choices
 * @param {Validation} check
 * @param {string} label What is reported otherwise.
 * @returns {number} How many choices the value surely fits.
 */
function applyChoices(choices, check, label) {
  const verdicts = choices.map((choice) => passesRule(choice, check));
  if (verdicts.every((verdict) => verdict === false)) {
    const meant = choices.filter((choice) => isMeantAsChoice(choice, check.value));
    if (meant.length === 1) applyRule(meant[0], { ...check, evaluated: new Set() });
    else reportBreaches(check, { label });
  }
  return verdicts.filter(Boolean).length;
}

/**
 * @param {SchemaRule} rule
 * @param {Validation} check
 * @param {boolean} knowsEvaluated
 */
function applyObjectRules(rule, check, knowsEvaluated) {
  const object = check.value;
  const required = [...(rule.required ?? [])];
  for (const [trigger, needed] of rule.dependentRequired ?? []) {
    if (Object.hasOwn(object, trigger)) required.push(...needed);
  }
  for (const name of required) {
    if (!Object.hasOwn(object, name)) check.faults.push({ label: "is_missing", path: [...check.path, name] });
  }

  const names = Object.keys(object);
  reportBreaches(check, ...countBreaches("properties", names.length, rule.minProperties, rule.maxProperties));

  const declared = new Map(rule.properties);
  for (const name of names) {
    applyRule(rule.propertyNames, { ...checkOfChild(check, name), value: name });

    const schemas = declared.has(name) ? [declared.get(name)] : [];
    for (const [pattern, position] of rule.patternProperties ?? []) {
      const matches = patternVerdict(pattern, name);
      // A name that may match is not refused as an additional one.
      if (matches !== false) schemas.push(matches ? position : undefined);
    }
    if (schemas.length === 0) {
      const isLeftOver = knowsEvaluated && !check.evaluated.has(name);
      const other = rule.additionalProperties ?? (isLeftOver ? rule.unevaluatedProperties : undefined);
      if (other !== undefined) schemas.push(other);
    }

    for (const position of schemas) {
      applyRule(position, checkOfChild(check, name));
      check.evaluated.add(name);
    }
  }
}

/**
 * @param {SchemaRule} rule
 * @param {Validation} check
 * @param {boolean} knowsEvaluated
 */
function applyArrayRules(rule, check, knowsEvaluated) {
  /** @type {any[]} */
  const items = check.value;
  reportBreaches(check, ...countBreaches("items", items.length, rule.minItems, rule.maxItems));
  if (rule.uniqueItems && hasRepeatedItem(items)) reportBreaches(check, { label: "repeats" });

  const verdicts = [];
  for (const index of items.keys()) {
    if ("contains" in rule) {
      const verdict = passesRule(rule.contains, checkOfChild(check, index));
      verdicts.push(verdict);
      if (verdict !== false) check.evaluated.add(index);
    }

    const isLeftOver = knowsEvaluated && !check.evaluated.has(index);
    const position = rule.prefixItems?.[index] ?? rule.items ?? (isLeftOver ? rule.unevaluatedItems : undefined);
    if (position !== undefined) {
      applyRule(position, checkOfChild(check, index));
      check.evaluated.add(index);
    }
  }

  if ("contains" in rule && !verdicts.includes(undefined)) {
    const matching = verdicts.filter(Boolean).length;
    reportBreaches(check, ...countBreaches("matches", matching, rule.minContains ?? 1, rule.maxContains));
  }
}
