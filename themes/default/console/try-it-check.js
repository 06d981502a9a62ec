// What is wrong with a request, in the words of src/mock/check.rs. It is advice: the server decides.
/* global say, chosenServer, secretOf, chosenWay, ExactNumber, parseExactJson, jsonTypeOf, validateValue */
/* exported problemsOf */

/**
 * @typedef {SchemaRule} Rule
 * @typedef {{value?: any, faults: RuleFault[]}} Reading What the content of a control stands for, and what is wrong.
 */

/** The server chooses from what these headers list, so they are never refused. */
const NEGOTIATED_HEADER = /^accept(-charset|-encoding|-language)?$/i;

/**
 * @param {string} text
 * @returns {any} The number, the boolean or the null that `text` spells, else the text.
 */
function scalarSpelledBy(text) {
  if (/^-?\d+(\.\d+)?(e[+-]?\d+)?$/i.test(text)) return new ExactNumber(text);
  if (/^(true|false|null)$/i.test(text)) return JSON.parse(text.toLowerCase());
  return text;
}

/**
 * @param {number[]} schemas
 * @param {string} text
 * @param {string[]} path
 * @returns {Reading}
 */
function readJsonText(schemas, text, path) {
  try {
    const value = parseExactJson(text);
    return { value, faults: validateValue(schemas, value, path).faults };
  } catch (error) {
    return { faults: [{ path, label: "not_json", wanted: /** @type {Error} */ (error).message }] };
  }
}

/**
 * A control has only text. It is right if any reading of that is, and else judged by a reading of the right type.
 * @param {Control} control
 * @param {Typed} typed
 * @returns {Reading}
 */
function readControl({ name, kind, required, schemas }, typed) {
  if (typed === null) return { faults: required && kind !== "none" ? [{ path: [name], label: "is_missing" }] : [] };
  if (kind.startsWith("file")) return { value: String(typed), faults: [] };
  if (kind === "json") return readJsonText(schemas, String(typed), [name]);

  const spelled = Array.isArray(typed) ? typed.map(String).map(scalarSpelledBy) : scalarSpelledBy(typed);
  const asText = { value: typed, faults: validateValue(schemas, typed, [name]).faults };
  const asSpelled = { value: spelled, faults: validateValue(schemas, spelled, [name]).faults };

  const difference = wrongTypeCount(asText) - wrongTypeCount(asSpelled);
  if (difference !== 0) return difference < 0 ? asText : asSpelled;
  return asSpelled.faults.length < asText.faults.length ? asSpelled : asText;
}

/** @param {Reading} reading */
function wrongTypeCount({ faults }) {
  return faults.filter(({ label }) => label === "other_type").length;
}

/**
 * Checks each control, and then the rules that the `schemas` of the whole query or form have across them.
 * @param {Control[]} controls
 * @param {Typed[]} contents
 * @param {number[]} schemas
 * @returns {RuleFault[]}
 */
function faultsOfControls(controls, contents, schemas) {
  const faults = [];
  const members = new Map();
  const checkedNames = new Set();
  for (const [position, control] of controls.entries()) {
    if (control.in === "header" && NEGOTIATED_HEADER.test(control.name)) continue;
    const reading = readControl(control, contents[position]);
    faults.push(...reading.faults);

    if (control.in === "header" || control.in === "cookie") continue;
    if ("value" in reading) members.set(control.name, reading.value);
    const isUnread = contents[position] !== null && (control.kind.startsWith("file") || !("value" in reading));
    if (control.in !== "path" && control.kind !== "none" && !isUnread) checkedNames.add(control.name);
  }

  const ofWhole = validateValue(schemas, Object.fromEntries(members), []).faults;
  return [...faults, ...ofWhole.filter(({ path }) => path.length === 0 || checkedNames.has(path[0]))];
}

/**
 * Whether `path` leads to a null with which a merge patch removes a property. In a list, null is a value.
 * @param {string[]} path
 * @param {any} patch
 */
function isRemovalInPatch(path, patch) {
  let value = patch;
  for (const name of path) {
    if (jsonTypeOf(value) !== "object") return false;
    value = value[name];
  }
  return path.length > 0 && value === null;
}

/**
 * @param {CallBody} body
 * @param {string} text
 * @returns {RuleFault[]}
 */
function faultsOfJsonBody({ schemas, also_required, is_partial }, text) {
  const reading = readJsonText(schemas, text, []);
  const faults = reading.faults.filter(({ path }) => !(is_partial && isRemovalInPatch(path, reading.value)));
  if (jsonTypeOf(reading.value) === "object") {
    for (const name of also_required) {
      if (!Object.hasOwn(reading.value, name)) faults.push({ path: [name], label: "is_missing" });
    }
  }
  return faults;
}

/**
 * @param {CallBody} body
 * @param {Filled} filled
 * @returns {RuleFault[]}
 */
function faultsOfBody(body, filled) {
  const isEmpty = [filled.body, ...filled.members].every((typed) => typed === null);
  if (body.is_optional && isEmpty) return [];
  if (body.members.length) return faultsOfControls(body.members, filled.members, body.schemas);

  if (body.encoding === "lines") {
    const lines = String(filled.body ?? "").split("\n");
    return lines.filter((line) => line.trim()).flatMap((line) => readJsonText([], line, []).faults);
  }
  if (body.encoding !== "json") return isEmpty ? [{ path: [], label: "is_missing" }] : [];

  // A body may be left out where it could be an empty object.
  const faults = faultsOfJsonBody(body, String(filled.body ?? "{}"));
  if (isEmpty && faults.some(({ path }) => path.length === 0)) return [{ path: [], label: "is_missing" }];
  return faults;
}

/**
 * @param {RuleFault[]} faults
 * @param {string} whole The label of what a fault without a path is about.
 */
function sentencesOfFaults(faults, whole) {
  return faults.map(({ path, label, wanted = "", found = "" }) =>
    say(label, path.length ? path.join(".") : say(whole), wanted, found),
  );
}

/**
 * @param {Call} call
 * @param {Filled} filled
 * @returns {string[]} A sentence for each problem.
 */
function problemsOf(call, filled) {
  const server = chosenServer(call);
  const lacking = chosenWay(call, server).filter(
    (credential) => !secretOf(credential, server) && !credential.is_authored,
  );
  const ofParameters = faultsOfControls(call.parameters, filled.parameters, call.query_schemas ?? []);
  const ofBody = call.body ? faultsOfBody(call.body, filled) : [];

  const sentences = [
    ...lacking.map(({ name }) => say("is_missing", name)),
    ...sentencesOfFaults(ofParameters, "the_query"),
    ...sentencesOfFaults(ofBody, "the_body"),
  ];
  return [...new Set(sentences)];
}
