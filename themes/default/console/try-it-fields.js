// The fields of a request's parameters and body. A field follows the example on show until the reader types in it.
/* global say, element, controlFor, labelledRow, textArea, fileInput, smallButton, isIdempotencyKey, isSecretHeader */
/* global isSecretControl, addedHeaderList, parseWithNumbersAsText, asText, PLAIN_TEXT, REST_OF_QUERY */
/* exported requestFields, announceEdit, UNDOCUMENTED_BODY */

/**
 * @typedef {ReturnType<typeof editableField>} EditableField
 * @typedef {ReturnType<typeof bodyFields>} BodyFields
 * @typedef {ReturnType<typeof requestFields>} RequestFields
 * @typedef {{media_type: string, members: Record<string, Typed>, text: Typed}} BodyContent
 */

const METHODS_WITH_A_BODY = ["POST", "PUT", "PATCH"];
/** @type {CallBody} */
const UNDOCUMENTED_BODY = {
  media_type: "application/json",
  encoding: "text",
  schemas: [],
  also_required: [],
  is_partial: false,
  is_optional: true,
  members: [],
};

/**
 * Tells the form of a change that no key press made.
 * @param {Element} source
 */
function announceEdit(source) {
  source.dispatchEvent(new Event("input", { bubbles: true }));
}

/**
 * @param {string} name
 * @param {string} hint
 * @param {Input} input
 */
function editableField(name, hint, input) {
  /** @type {Typed} */
  let example = null;
  let isTyped = false;

  const useExample = () => {
    reset();
    focus();
    announceEdit(row);
  };
  const offer = smallButton(say("use_example"), useExample, {
    class: "chip use-example",
    "aria-label": `${say("use_example")}: ${name}`,
    hidden: "",
  });
  const row = labelledRow(name, hint, input.node, offer);
  input.node.addEventListener("input", () => (isTyped = true));

  /** @param {Typed} value */
  function show(value) {
    if (input.node instanceof HTMLInputElement && input.node.type === "file") input.node.value = "";
    input.fill(value);
    offer.hidden = true;
  }

  function reset() {
    isTyped = false;
    show(example);
  }

  function focus() {
    (input.node.querySelector("input") ?? input.node).focus();
  }

  /**
   * What the reader typed stays. If the example has something new for the field, a button offers that.
   * @param {Typed} value
   */
  function followExample(value) {
    const hasChanged = JSON.stringify(value) !== JSON.stringify(example);
    example = value;
    if (!isTyped) show(value);
    else if (hasChanged) offer.hidden = JSON.stringify(value) === JSON.stringify(input.read());
  }

  /** @param {Typed} value */
  function type(value) {
    isTyped = true;
    show(value);
  }

  show(null);
  return { row, read: input.read, isTyped: () => isTyped, followExample, type, reset, focus };
}

/**
 * Ties what is typed into `field` to the server on show, as a credential is.
 * @param {EditableField} field
 */
function secretKeeper(field) {
  /** @type {Map<string, Typed>} What was typed for each of the other servers. */
  const secretsByServer = new Map();
  const note = element("p", { class: "hint", hidden: "" }, say("access_elsewhere"));
  field.row.lastElementChild?.append(note);
  field.row.addEventListener("input", () => (note.hidden = true));

  /**
   * @param {string} last
   * @param {string} next
   */
  function changeServer(last, next) {
    if (field.isTyped()) secretsByServer.set(last, field.read());
    if (secretsByServer.size === 0) return;

    const secret = secretsByServer.get(next) ?? null;
    secretsByServer.delete(next);
    field.type(secret);
    note.hidden = secret !== null || ![...secretsByServer.values()].some(Boolean);
  }

  function forget() {
    secretsByServer.clear();
    note.hidden = true;
    field.reset();
  }

  return { changeServer, forget };
}

/**
 * A keeper for each of `fields` whose name suggests a secret.
 * @param {Control[]} controls
 * @param {EditableField[]} fields
 */
function secretKeepers(controls, fields) {
  const isSecretText = (/** @type {Control} */ control) => control.kind === "text" && isSecretControl(control);
  return fields.filter((_, position) => isSecretText(controls[position])).map(secretKeeper);
}

/**
 * @param {Control} control
 * @param {Typed[]} examples What the control holds in each example.
 */
function fieldForControl(control, examples) {
  const hints = [];
  if (control.in !== "body") hints.push(control.in);
  if (control.required) hints.push(say("required"));

  const input = controlFor(control, examples);
  if (isIdempotencyKey(control)) input.node.setAttribute("placeholder", say("new_key"));
  return editableField(control.name, hints.join(" · "), input);
}

/**
 * @param {Control[]} controls
 * @param {Typed[][]} examples What the controls hold in each example.
 */
function fieldsForControls(controls, examples) {
  const fields = [];
  const rows = [];
  for (const [position, control] of controls.entries()) {
    const values = examples.map((example) => example[position]);
    const field = fieldForControl(control, values);
    fields.push(field);
    if (control.kind !== "none") rows.push(field.row);
  }
  return { fields, rows };
}

/**
 * The fields of a body in one media type: one for each member of a form, or else one for the whole.
 * @param {CallBody} body
 * @param {BodyExample[]} examples
 * @param {string} hint
 */
function bodyFields(body, examples, hint = body.media_type) {
  const memberExamples = examples.map((example) => example.members);
  const { fields: members, rows } = fieldsForControls(body.members, memberExamples);
  const input = body.encoding === "file" ? fileInput(body.media_type, false) : textArea();
  const whole = editableField(say("body"), hint, input);
  const row = members.length ? element("fieldset", {}, element("legend", {}, say("body")), ...rows) : whole.row;
  return { body, members, whole, row };
}

/**
 * The fields of each body that the endpoint documents, the usual one first.
 * @param {Call} call
 */
function documentedBodyFields(call) {
  if (!call.body) return [];
  const all = [bodyFields(call.body, call.examples)];
  for (const [position, body] of (call.other_bodies ?? []).entries()) {
    const examples = call.examples.flatMap(({ other_body }) => (other_body?.position === position ? [other_body] : []));
    all.push(bodyFields(body, examples));
  }
  return all;
}

/** The field for a body that the endpoint does not document. It is hidden until the reader asks for it. */
function undocumentedBodyFields() {
  const fields = bodyFields(UNDOCUMENTED_BODY, [], say("added_body"));
  fields.row.hidden = true;
  return fields;
}

/**
 * What a reader would type into `control` to send `value`.
 * @param {Control} control
 * @param {unknown} value
 * @returns {Typed}
 */
function typedForValue(control, value) {
  /** @param {unknown} item */
  const text = (item) => (typeof item === "string" ? item : JSON.stringify(item));
  if (value === null || value === undefined) return null;
  if (control.kind === "list") return [value].flat().map(text);
  if (control.kind === "text" && Array.isArray(value)) return value.map(text).join(",");
  return text(value);
}

/**
 * The members of a JSON object, with text for every number so that it keeps its digits.
 * @param {string} json
 * @returns {Record<string, unknown>}
 */
function membersOfJsonText(json) {
  try {
    return Object(parseWithNumbersAsText(json));
  } catch {
    return {};
  }
}

/**
 * All the fields of one request. `call.body` is kept at the body whose fields are on show.
 * @param {Call} call
 */
function requestFields(call) {
  const parameterExamples = call.examples.map((example) => example.parameters);
  const { fields: parameters, rows } = fieldsForControls(call.parameters, parameterExamples);
  const headers = addedHeaderList();
  const restOfQuery = editableField(say("rest_of_query"), "", asText(element("input", PLAIN_TEXT)));
  restOfQuery.row.hidden = true;

  const mayAddBody = !call.body && METHODS_WITH_A_BODY.includes(call.method);
  const bodies = mayAddBody ? [undocumentedBodyFields()] : documentedBodyFields(call);
  let shown = bodies.at(0);
  call.body = shown?.body ?? null;

  // The rest of a query comes from a reply, and may hold that server's token.
  const secrets = [secretKeeper(restOfQuery), ...secretKeepers(call.parameters, parameters)];
  for (const { body, members } of bodies) secrets.push(...secretKeepers(body.members, members));
  let server = "";

  const addBodyButton = smallButton(say("add_body"), () => {
    showBody(bodies[0]);
    bodies[0].whole.focus();
  });
  addBodyButton.hidden = !mayAddBody;

  /** @param {BodyFields} next */
  function showBody(next) {
    if (next !== shown) shown?.row.replaceWith(next.row);
    shown = next;
    call.body = next.body;
    next.row.hidden = false;
    addBodyButton.hidden = true;
  }

  /** @returns {FormContent} */
  function read() {
    return {
      parameters: parameters.map((field) => field.read()),
      members: shown?.members.map((field) => field.read()) ?? [],
      body: shown?.whole.read() ?? null,
      headers: headers.read(),
      restOfQuery: restOfQuery.read(),
    };
  }

  /** @param {number} position */
  function followExample(position) {
    const example = call.examples[position] ?? call.examples[0];
    for (const [at, field] of parameters.entries()) {
      if (!isIdempotencyKey(call.parameters[at])) field.followExample(example.parameters[at]);
    }
    if (!shown || mayAddBody) return;

    const next = bodies[example.other_body ? example.other_body.position + 1 : 0];
    const values = example.other_body ?? example;
    showBody(next);
    next.whole.followExample(values.body);
    for (const [at, field] of next.members.entries()) field.followExample(values.members[at]);
  }

  function reset() {
    const ofBodies = bodies.flatMap((body) => [body.whole, ...body.members]);
    for (const field of [...parameters, restOfQuery, ...ofBodies]) field.reset();
    headers.removeWhere(() => true);
  }

  /** @param {string} next */
  function followServer(next) {
    if (next === server) return;
    for (const secret of secrets) secret.changeServer(server, next);
    headers.changeServer(server, next);
    server = next;
  }

  function forgetSecrets() {
    for (const secret of secrets) secret.forget();
    headers.removeWhere(isSecretHeader);
  }

  /** @param {string} key Such as `path.id`. The name of a header matches in any letter case. */
  function positionOf(key) {
    return call.parameters.findIndex((control) => {
      const own = `${control.in}.${control.name}`;
      return control.in === "header" ? own.toLowerCase() === key.toLowerCase() : own === key;
    });
  }

  /** @param {string} key */
  function focus(key) {
    parameters[positionOf(key)]?.focus();
  }

  /** @param {Record<string, unknown>} values By keys such as `path.id`. A header that has no field is added. */
  function typeValues(values) {
    const rest = String(values[REST_OF_QUERY] ?? "");
    restOfQuery.type(rest || null);
    restOfQuery.row.hidden = !rest;

    for (const [key, value] of Object.entries(values)) {
      const position = positionOf(key);
      const control = call.parameters[position];
      const header = /^header\.(.+)/.exec(key)?.[1];
      if (control) {
        if (control.kind !== "none") parameters[position].type(typedForValue(control, value));
      } else if (header && !isSecretHeader(header)) {
        headers.set(header, String(value ?? ""));
      }
    }
  }

  /** @param {BodyContent} content */
  function typeBody({ media_type, members, text }) {
    const target = bodies.find(({ body }) => body.media_type === media_type);
    if (!target) return;
    if (!mayAddBody || text !== null) showBody(target);
    target.whole.type(text);
    for (const [at, { name }] of target.body.members.entries()) {
      target.members[at].type(Object.hasOwn(members, name) ? members[name] : null);
    }
  }

  /** @param {unknown} json A value, or its text. A form takes the members of an object. */
  function typeJsonBody(json) {
    const text = typeof json === "string" ? json : JSON.stringify(json, null, 2);
    const target = bodies.find(({ body }) => body.media_type.includes("json")) ?? shown;
    if (!target) return;

    const given = membersOfJsonText(text);
    /** @type {Record<string, Typed>} */
    const members = {};
    for (const control of target.body.members) {
      if (Object.hasOwn(given, control.name)) members[control.name] = typedForValue(control, given[control.name]);
    }
    typeBody({ media_type: target.body.media_type, members, text: target.members.length ? null : text });
  }

  const bodyRows = shown ? [shown.row] : [];
  return {
    rows: [...rows, restOfQuery.row, headers.node, ...bodyRows],
    addButtons: [headers.addButton, addBodyButton],
    headers,
    read,
    followExample,
    followServer,
    forgetSecrets,
    reset,
    focus,
    typeValues,
    typeBody,
    typeJsonBody,
  };
}
