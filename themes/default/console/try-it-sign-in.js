// Gets a token from an OAuth 2 provider, by authorization code with PKCE or by client credentials.
//
// The reader signs in on a new tab, so that the console keeps what was typed. The provider leads that tab back to the
// overview, which passes the answer on through a broadcast channel. Only the page that started the sign-in knows its
// `state` and its verifier, so only that page can trade the code for a token.
/* global say, element, siteRoot, access, accessDialog */
/* exported signInRedirectUrl, whyNoSignInByCode, tokenByClientCredentials, startSignInByCode */

/**
 * @typedef {{tokenUrl: string, id: string, secret: string, isSecretInBody: boolean, scope: string}} OAuthClient
 * @typedef {{token: string, scope: string} | {problem: string}} SignInOutcome
 */

const SIGN_IN_CHANNEL = "hyperdocs-sign-in";
/** How long the tab with the answer waits for the page that asked for it. */
const HANDOVER_MILLISECONDS = 2000;
/** How much of a reply is shown, if it is no error of OAuth's. */
const SHOWN_PROVIDER_CHARACTERS = 300;
const SIGN_IN_RANDOM_BYTES = 32;

/** @type {BroadcastChannel | undefined} The channel on which this page waits for answers. */
let signInAnswers;

function signInRedirectUrl() {
  return new URL("index.html", siteRoot).href;
}

/** Why this page cannot sign in by authorization code, if it cannot. */
function whyNoSignInByCode() {
  if (!/^https?:$/.test(location.protocol)) return say("sign_in_on_file");
  if (!crypto.subtle) return say("sign_in_insecure");
  return undefined;
}

/** @param {Uint8Array} bytes */
function toBase64Url(bytes) {
  const base64 = btoa(String.fromCharCode(...bytes));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

function unguessableText() {
  return toBase64Url(crypto.getRandomValues(new Uint8Array(SIGN_IN_RANDOM_BYTES)));
}

/** @param {string} verifier */
async function pkceChallenge(verifier) {
  const digest = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(verifier));
  return toBase64Url(new Uint8Array(digest));
}

/**
 * An error of OAuth's as one line, or an empty text if `answer` has none.
 * @param {Record<string, unknown>} answer
 */
function providerErrorText(answer) {
  const parts = [answer.error, answer.error_description];
  return parts.filter((part) => part && typeof part === "string").join(": ");
}

/**
 * The members of a reply from the token URL. Some providers answer with a form instead of JSON.
 * @param {string} text
 * @returns {Record<string, unknown>}
 */
function tokenReplyMembers(text) {
  try {
    return JSON.parse(text) ?? {};
  } catch {
    return Object.fromEntries(new URLSearchParams(text));
  }
}

/**
 * The request goes without cookies and follows no redirect, so that the secret reaches only the token URL.
 * @param {OAuthClient} client
 * @param {Record<string, string>} grant
 */
function fetchFromTokenUrl(client, grant) {
  const body = new URLSearchParams(grant);
  const headers = new Headers({ Accept: "application/json" });
  if (client.secret && !client.isSecretInBody) {
    const pair = `${encodeURIComponent(client.id)}:${encodeURIComponent(client.secret)}`;
    headers.set("Authorization", `Basic ${btoa(pair)}`);
  } else {
    body.set("client_id", client.id);
    if (client.secret) body.set("client_secret", client.secret);
  }

  return fetch(client.tokenUrl, {
    method: "POST",
    headers,
    body,
    cache: "no-store",
    credentials: "omit",
    redirect: "manual",
    referrerPolicy: "no-referrer",
  });
}

/**
 * @param {OAuthClient} client
 * @param {Record<string, string>} grant
 * @returns {Promise<SignInOutcome>}
 */
async function requestOAuthToken(client, grant) {
  let reply;
  let text;
  try {
    reply = await fetchFromTokenUrl(client, grant);
    text = await reply.text();
  } catch {
    const origin = location.protocol === "file:" ? "file://" : location.origin;
    return { problem: say("sign_in_blocked", client.tokenUrl, origin) };
  }
  if (reply.type === "opaqueredirect") return { problem: say("sign_in_redirected", client.tokenUrl) };

  const answer = tokenReplyMembers(text);
  const token = answer.access_token;
  if (reply.ok && token && typeof token === "string") {
    return { token, scope: typeof answer.scope === "string" ? answer.scope : "" };
  }

  // A successful reply is not shown, because it may hold a token under another name.
  const excerpt = reply.ok ? "" : text.slice(0, SHOWN_PROVIDER_CHARACTERS);
  const reason = providerErrorText(answer) || `${reply.status} ${excerpt}`;
  return { problem: say("sign_in_no_token", reason) };
}

/** @param {OAuthClient} client */
function tokenByClientCredentials(client) {
  /** @type {Record<string, string>} */
  const grant = { grant_type: "client_credentials" };
  if (client.scope) grant.scope = client.scope;
  return requestOAuthToken(client, grant);
}

/**
 * @param {OAuthClient} client
 * @param {Record<string, string>} answer The query with which the provider led back.
 * @param {string} verifier
 * @returns {Promise<SignInOutcome>}
 */
async function tokenByCode(client, answer, verifier) {
  if (answer.error || !answer.code) return { problem: say("sign_in_no_token", providerErrorText(answer)) };
  return requestOAuthToken(client, {
    grant_type: "authorization_code",
    code: answer.code,
    redirect_uri: signInRedirectUrl(),
    code_verifier: verifier,
  });
}

/**
 * Takes an answer only if this page is waiting for its `state`, and only once.
 * @param {MessageEvent} message
 */
function takeSignInAnswer({ data }) {
  const state = data.answer?.state;
  const onAnswer = access.signIns.get(state);
  if (!onAnswer) return;

  access.signIns.delete(state);
  signInAnswers?.postMessage({ taken: state });
  onAnswer(data.answer);
}

/**
 * Starts to wait for the provider's answer.
 * @param {OAuthClient} client
 * @param {string} authorizationUrl
 * @param {(getToken: () => Promise<SignInOutcome>) => void} onAnswer
 * @returns {Promise<string>} The address at which the reader signs in.
 */
async function startSignInByCode(client, authorizationUrl, onAnswer) {
  const state = unguessableText();
  const verifier = unguessableText();
  access.signIns.set(state, (/** @type {Record<string, string>} */ answer) => {
    onAnswer(() => tokenByCode(client, answer, verifier));
  });
  signInAnswers ??= new BroadcastChannel(SIGN_IN_CHANNEL);
  signInAnswers.onmessage = takeSignInAnswer;

  const address = new URL(authorizationUrl);
  const query = address.searchParams;
  query.set("response_type", "code");
  query.set("client_id", client.id);
  query.set("redirect_uri", signInRedirectUrl());
  if (client.scope) query.set("scope", client.scope);
  query.set("state", state);
  query.set("code_challenge", await pkceChallenge(verifier));
  query.set("code_challenge_method", "S256");
  return address.href;
}

/** On the tab that the provider has led back, takes the answer out of the address and passes it on. */
function handOverSignInAnswer() {
  const answer = Object.fromEntries(new URLSearchParams(location.search));
  if (!answer.code && !answer.error) return;
  history.replaceState(null, "", location.pathname);

  const message = element("p", { "aria-live": "polite" }, say("sending"));
  const dialog = accessDialog(say("sign_in"), [message]);
  document.body.append(dialog);
  dialog.showModal();

  const timer = setTimeout(() => {
    message.textContent = say("sign_in_unexpected");
  }, HANDOVER_MILLISECONDS);
  const channel = new BroadcastChannel(SIGN_IN_CHANNEL);
  channel.onmessage = ({ data }) => {
    if (data.taken !== answer.state) return;
    clearTimeout(timer);
    message.textContent = say("sign_in_handed_over");
    window.close();
  };
  channel.postMessage({ answer });
}

document.addEventListener("sign-in-answer", handOverSignInAnswer);
