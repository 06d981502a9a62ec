// The Server field, with a button for each server on offer and a field for each variable of the chosen one.
//
// Only the URL is kept. The values of the variables are read back from it, so `https://us.shop.example` shows
// `region` as `us` if a server is `https://{region}.shop.example`.
/* global say, element, access, keepAccess, chosenServer, knownServers, labelledRow, smallButton, literally */
/* global followAccess, accessInput, sharedInput */
/* exported serverChoiceRows */

/** A server with a longer description is named by its URL. */
const LONGEST_SERVER_NAME = 24;
const SERVER_VARIABLE = /\{([^{}]*)\}/g;

/**
 * The value of each variable with which `template` gives `url`, if there are such values.
 * @param {string} template
 * @param {string} url
 * @returns {Map<string, string> | undefined}
 */
function serverVariablesIn(template, url) {
  // Every second piece is the name of a variable.
  const pieces = template.split(SERVER_VARIABLE);
  const names = pieces.filter((_, position) => position % 2 === 1);
  const texts = pieces.filter((_, position) => position % 2 === 0);

  const found = new RegExp(`^${texts.map(literally).join("(.*?)")}/*$`).exec(url);
  if (!found) return undefined;
  return new Map(names.map((name, position) => [name, found[position + 1]]));
}

/**
 * The server's template as an HTTP URL. The author may have left out its scheme or its host.
 * @param {OfferedServer} server
 */
function wholeServerTemplate({ url, template, variables }) {
  if (!template || !variables?.length) return undefined;
  const written = template.replace(/^ws(s?):/, "http$1:").split("?")[0];
  const [origin = "", scheme = ""] = /^(\w+:)\/\/[^/]*/.exec(url) ?? [];

  // A variable at the start may hold the scheme as well as the host.
  const firstValue = variables[0].default ?? variables[0].choices[0] ?? "";
  if (written.startsWith("{") && firstValue.includes("://")) return written;

  const completions = [`${scheme}//`, "", scheme, origin, `${origin}/`];
  const candidates = completions.map((start) => start + written);
  return candidates.find((candidate) => serverVariablesIn(candidate, url));
}

/**
 * @param {ServerVariable} variable
 * @param {string | undefined} value
 */
function isServerChoice({ choices }, value) {
  return choices.length === 0 || choices.includes(value ?? "");
}

/**
 * The server on offer that `url` belongs to.
 * @param {OfferedServer[]} servers
 * @param {string} url
 */
function offeredServerAt(servers, url) {
  const exact = servers.find((server) => server.url === url);
  if (exact) return exact;

  return servers.find((server) => {
    const template = wholeServerTemplate(server);
    const values = template && serverVariablesIn(template, url);
    return values && server.variables?.every((variable) => isServerChoice(variable, values.get(variable.name)));
  });
}

/**
 * The names of the servers' buttons. Servers whose short names are alike are named by their whole URLs.
 * @param {OfferedServer[]} servers
 */
function serverButtonNames(servers) {
  const names = servers.map(({ url, description }) => {
    if (description && description.length <= LONGEST_SERVER_NAME) return description.replace(/\.$/, "");
    return url.replace(/^.*?\/\//, "");
  });
  return names.map((name, position) => {
    const isUnique = names.indexOf(name) === names.lastIndexOf(name);
    return isUnique ? name : servers[position].url;
  });
}

/**
 * @param {ServerVariable} variable
 * @param {string} value
 */
function serverVariableControl({ choices }, value) {
  if (choices.length === 0) return accessInput({ value });

  const options = [...new Set([...choices, value])].map((choice) => element("option", { value: choice }, choice));
  const menu = element("select", {}, ...options);
  menu.value = value;
  return menu;
}

/**
 * A row for each variable of `server`, with the value that it has in `url`.
 * @param {OfferedServer} server
 * @param {string} url
 * @param {(url: string) => void} onChange
 */
function serverVariableRows(server, url, onChange) {
  const template = wholeServerTemplate(server);
  const values = template && serverVariablesIn(template, url);
  if (!template || !values) return [];

  const rows = [];
  for (const variable of server.variables ?? []) {
    const control = serverVariableControl(variable, values.get(variable.name) ?? "");
    control.addEventListener("input", () => {
      values.set(variable.name, control.value.trim());
      onChange(template.replace(SERVER_VARIABLE, (_, name) => values.get(name) ?? ""));
    });
    const description = element("p", { class: "hint" }, variable.description ?? "");
    rows.push(labelledRow(variable.name, say("access_of_server"), control, description));
  }
  return rows;
}

/**
 * @param {CallServer} call
 * @returns {HTMLElement[]}
 */
function serverChoiceRows(call) {
  const servers = knownServers(call);
  const variables = element("div", { class: "access-rows" });
  /** @type {string | undefined} The URL that the buttons and the variables show. */
  let shownUrl;

  /** @param {string} url */
  function choose(url) {
    access.servers.set(call.server, url);
    keepAccess();
  }

  /** @param {string} url */
  function chooseByVariable(url) {
    // The rows stay as they are, because the reader is typing in one of them.
    shownUrl = url;
    choose(url);
  }

  const buttons = serverButtonNames(servers).map((name, position) => {
    const { url, description } = servers[position];
    return smallButton(name, () => choose(url), { title: description ?? url });
  });

  followAccess(() => {
    const url = chosenServer(call);
    if (url === shownUrl) return;
    shownUrl = url;

    const server = offeredServerAt(servers, url);
    for (const [position, button] of buttons.entries()) button.ariaPressed = String(servers[position] === server);
    variables.replaceChildren(...(server ? serverVariableRows(server, url, chooseByVariable) : []));
  });

  const input = sharedInput(
    { inputmode: "url" },
    () => chosenServer(call),
    (url) => access.servers.set(call.server, url),
  );
  const below = servers.length > 1 ? [element("div", { class: "chips" }, ...buttons)] : [];
  return [labelledRow(say("server"), "", input, ...below), variables];
}
