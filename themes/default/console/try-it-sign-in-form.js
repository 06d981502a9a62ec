// The fold under an OAuth 2 credential, in which the reader names a client and gets a token.
/* global say, element, access, keepAccess, chosenServer, serverFor, secretKey, labelledRow, smallButton, apiAccess */
/* global followAccess, accessInput, sharedInput, setOrDelete, keyOnServer */
/* global signInRedirectUrl, whyNoSignInByCode, tokenByClientCredentials, startSignInByCode */
/* exported signInFolds */

/**
 * A URL of a flow in full, or nothing if it is no HTTP URL. A relative one is on `server`.
 * @param {string} written
 * @param {string} server
 */
function providerUrl(written, server) {
  const base = serverFor(server);
  const url = base ? URL.parse(written, `${base}/`) : URL.parse(written);
  return url && /^https?:$/.test(url.protocol) ? url.href : undefined;
}

/**
 * Like any secret, a client belongs to the server for which it was entered. It belongs to one token URL as well.
 * @param {SignInFlow} flow
 * @param {string} server
 */
function oauthClientKey(flow, server) {
  const grant = flow.authorization_url ? "code" : "client";
  return `${keyOnServer(flow.scheme, server)} ${grant} ${flow.token_url}`;
}

/**
 * @param {CallServer} call
 * @param {SignInFlow} flow
 * @param {"clientIds" | "clientSecrets"} kind
 */
function oauthClientInput(call, flow, kind) {
  const key = () => oauthClientKey(flow, chosenServer(call));
  return sharedInput(
    { type: kind === "clientSecrets" ? "password" : "text" },
    () => access[kind].get(key()) ?? "",
    (text) => setOrDelete(access[kind], key(), text),
  );
}

/** @param {HTMLInputElement} input */
function scopesTypedIn(input) {
  return new Set(input.value.split(/\s+/).filter(Boolean));
}

/**
 * A button for each scope on offer, which adds it to `input` or takes it out.
 * @param {HTMLInputElement} input
 * @param {string[]} scopes
 */
function scopeButtons(input, scopes) {
  const holder = element("div", { class: "chips" });
  for (const scope of scopes) {
    const button = smallButton(scope, () => {
      const typed = scopesTypedIn(input);
      if (!typed.delete(scope)) typed.add(scope);
      input.value = [...typed].join(" ");
      input.dispatchEvent(new Event("input"));
    });
    const mark = () => {
      button.ariaPressed = String(scopesTypedIn(input).has(scope));
    };
    input.addEventListener("input", mark);
    mark();
    holder.append(button);
  }
  return holder;
}

/**
 * The rows that describe a client, and a function that reads them.
 * @param {CallServer} call
 * @param {SignInFlow} flow
 * @param {string[]} neededScopes
 */
function oauthClientRows(call, flow, neededScopes) {
  const id = oauthClientInput(call, flow, "clientIds");
  const secret = oauthClientInput(call, flow, "clientSecrets");
  const scopes = accessInput({ value: neededScopes.join(" ") });
  const inBody = element("input", { type: "checkbox" });
  const inBodyLabel = element("label", { class: "hint access-check" }, inBody, say("sign_in_in_body"));

  const destination = element("p", { class: "hint" });
  followAccess(() => {
    const tokenUrl = providerUrl(flow.token_url, chosenServer(call)) ?? flow.token_url;
    destination.textContent = say("sign_in_secret_goes_to", tokenUrl);
    inBodyLabel.hidden = !secret.value;
  });

  const secretHint = flow.authorization_url ? say("sign_in_optional") : "";
  return {
    rows: [
      labelledRow(say("sign_in_client_id"), "", id),
      labelledRow(say("sign_in_client_secret"), secretHint, secret, destination, inBodyLabel),
      labelledRow(say("sign_in_scopes"), "", scopes, scopeButtons(scopes, flow.scopes)),
    ],
    read: () => ({
      id: id.value.trim(),
      secret: secret.value.trim(),
      isSecretInBody: inBody.checked,
      scope: [...scopesTypedIn(scopes)].join(" "),
    }),
  };
}

/**
 * Asks for a token, and keeps it for `server`, whichever server is on show by then.
 * @param {SignInFlow} flow
 * @param {string} server
 * @param {() => Promise<SignInOutcome>} getToken
 * @param {HTMLElement} report
 */
async function finishSignIn(flow, server, getToken, report) {
  report.replaceChildren(say("sending"));
  // Forgetting the credentials removes this entry, and then the token is not wanted.
  const request = Symbol();
  access.signIns.set(request, undefined);
  const outcome = await getToken();
  if (!access.signIns.delete(request)) return report.replaceChildren();
  if ("problem" in outcome) return report.replaceChildren(outcome.problem);

  access.secrets.set(secretKey(flow.scheme, server), outcome.token);
  keepAccess();
  report.replaceChildren(say("sign_in_done", server));
  if (outcome.scope) report.append(" ", say("sign_in_granted", outcome.scope));
}

/**
 * @param {SignInFlow} flow
 * @param {string} typedServer
 * @param {Omit<OAuthClient, "tokenUrl">} typedClient
 * @param {HTMLElement} report Where the reader is told what happens.
 */
async function beginSignIn(flow, typedServer, typedClient, report) {
  const server = serverFor(typedServer);
  if (!server) return report.replaceChildren(say("bad_server"));
  if (!typedClient.id) return report.replaceChildren(say("sign_in_needs_id"));
  const tokenUrl = providerUrl(flow.token_url, server);
  if (!tokenUrl) return report.replaceChildren(say("sign_in_bad_url", flow.token_url));

  const client = { ...typedClient, tokenUrl };
  if (!flow.authorization_url) return finishSignIn(flow, server, () => tokenByClientCredentials(client), report);

  const authorizationUrl = providerUrl(flow.authorization_url, server);
  if (!authorizationUrl) return report.replaceChildren(say("sign_in_bad_url", flow.authorization_url));
  const address = await startSignInByCode(client, authorizationUrl, (getToken) => {
    finishSignIn(flow, server, getToken, report);
  });

  // The provider's page gets no hold on this one. The link is for a browser that blocks the new tab.
  window.open(address, "_blank", "noreferrer");
  const link = element("a", { href: address, target: "_blank", rel: "noreferrer" }, say("sign_in_reopen"));
  report.replaceChildren(say("sign_in_waiting"), " ", link);
}

/**
 * @param {CallServer} call
 * @param {SignInFlow} flow
 * @param {string[]} neededScopes
 * @returns {HTMLElement[]}
 */
function signInRows(call, flow, neededScopes) {
  const isByCode = flow.authorization_url !== null;
  const obstacle = isByCode ? whyNoSignInByCode() : undefined;
  if (obstacle) return [element("p", {}, obstacle)];

  const { rows, read } = oauthClientRows(call, flow, neededScopes);
  if (isByCode) {
    const redirectUrl = element("code", { dir: "ltr" }, signInRedirectUrl());
    rows.push(element("p", { class: "hint" }, say("sign_in_redirect_url"), " ", redirectUrl));
  }

  const report = element("p", { "aria-live": "polite" });
  followAccess(() => {
    // A report must not outlive the credentials that it is about.
    if (access.clientIds.size === 0) report.replaceChildren();
  });
  const start = () => beginSignIn(flow, chosenServer(call), read(), report);
  const button = smallButton(say(isByCode ? "sign_in" : "sign_in_get_token"), start, { class: "access-done" });
  return [...rows, element("div", { class: "access-actions" }, button, report)];
}

/**
 * A fold for each flow by which the console can get `credential`. The rows are made when a fold is first opened.
 * @param {CallServer} call
 * @param {ScopedCredential} credential
 */
function signInFolds(call, credential) {
  const flows = apiAccess().flows.filter((flow) => flow.scheme === credential.name);
  return flows.map((flow) => {
    const title = say(flow.authorization_url ? "sign_in_by_code" : "sign_in_by_client");
    const fold = element("details", { class: "sign-in" }, element("summary", {}, title));
    const fill = () => {
      fold.append(element("div", { class: "access-rows" }, ...signInRows(call, flow, credential.scopes ?? [])));
    };
    fold.addEventListener("toggle", fill, { once: true });
    return fold;
  });
}
