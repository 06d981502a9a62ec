// Finds the links that a reply offers, by walking its body in step with the nodes of src/export/console/link_table.rs.
/* global api, jsonTypeOf, exactJsonText, patternVerdict, validateValue */
/* global parsedIfJson, linkValueOf, linkValueText, nextPageUrls, offerForUrl */
/* exported linksOfReply */

/**
 * @typedef {{id: string, title: string, href: string, method: string}} LinkTarget
 * @typedef {{key: string, from: LinkValue, required: boolean, length?: number}} LinkParameter
 * @typedef {LinkTarget & {parameters: LinkParameter[], body?: LinkValue, url?: LinkValue, is_next_page?: boolean}} ReplyLink
 * @typedef {{status: string, nodes?: number[], is_list?: boolean, follow_ups?: ReplyLink[]}} CallReply
 * @typedef {{node: number, fits?: number[], breaks?: number[], has?: string}} LinkBranch
 * @typedef {object} LinkNode
 * @property {ReplyLink[]} [links]
 * @property {boolean} [is_resource]
 * @property {LinkBranch[]} [branches]
 * @property {[string, number | null][]} [properties]
 * @property {[string, number | null][]} [patterns]
 * @property {number} [other_properties]
 * @property {(number | null)[]} [tuple]
 * @property {number} [items]
 */

/**
 * @typedef {LinkTarget & {values: LinkValues, body?: string}} OfferedLink A link with its values filled in.
 * @typedef {{place: ReplyPlace, links: OfferedLink[]}} OfferedGroup The links on one value of a reply.
 * @typedef {{nextPage?: OfferedLink, groups: OfferedGroup[], isCut: boolean}} ReplyOffers
 */

/** How many values of a reply are searched for links. */
const MOST_LINKED_VALUES = 2000;

/**
 * @param {ReplyEvent} event
 * @returns {ReplyOffers} The outermost values come first.
 */
function linksOfReply(event) {
  const body = parsedIfJson(event.text);
  const { linked, isCut } = valuesWithLinks(documentedReplyOf(event), body, event.call);

  /** @type {ReplyOffers} */
  const offers = { groups: [], isCut };
  const offered = new Set();
  for (const { place, links } of linked) {
    /** @type {OfferedGroup} */
    const group = { place, links: [] };
    for (const link of links) {
      const offer = offerOfLink(link, place, event);
      if (!offer || repeatsTheRequest(offer, event) || offered.has(identityOfOffer(offer))) continue;

      // A link without values would be the same for each item of a list.
      if (place.parent && !hasLinkValues(offer) && !link.url) continue;

      offered.add(identityOfOffer(offer));
      if (link.is_next_page && !isInsideAList(place) && !offers.nextPage) offers.nextPage = offer;
      else group.links.push(offer);
    }
    group.links.sort(compareOfferedLinks);
    if (group.links.length) offers.groups.push(group);
  }

  for (const url of nextPageUrls(event.headers, body)) {
    if (offers.nextPage) break;
    const offer = offerForUrl(url, event);
    if (offer && !repeatsTheRequest(offer, event)) offers.nextPage = offer;
  }
  return offers;
}

/**
 * A success with a status that is not documented is taken for the usual one.
 * @param {ReplyEvent} event
 */
function documentedReplyOf({ call, status }) {
  const documented = call.responses.map(([name]) => name);
  const usual = documented.find((name) => name.startsWith("2"));
  const name = [String(status), "2XX"].find((wanted) => documented.includes(wanted)) ?? usual ?? "default";
  return call.replies?.find((reply) => reply.status === name);
}

/**
 * Walks `body` breadth first.
 * @param {CallReply | undefined} reply
 * @param {any} body
 * @param {Call} call
 */
function valuesWithLinks(reply, body, call) {
  /** @type {ReplyPlace} */
  const root = { value: body };
  const positions = body === undefined ? [] : (reply?.nodes ?? []);

  /** @type {LinkNode[]} */
  const rootNodes = [{ links: reply?.follow_ups }];
  if (reply?.is_list) rootNodes.push(...positions.map((items) => ({ items })));
  else rootNodes.push(...applyingLinkNodes(positions, body, call));

  const pending = [{ place: root, nodes: rootNodes }];
  const linked = [];
  let isCut = false;
  for (const { place, nodes } of pending) {
    linked.push({ place, links: nodes.flatMap((node) => node.links ?? []) });

    for (const [key, value] of childrenOfValue(place.value)) {
      const inner = nodes.flatMap((node) => nodesOfChild(node, key));
      if (inner.length === 0 || value === null) continue;
      isCut = pending.length >= MOST_LINKED_VALUES;
      if (isCut) break;
      pending.push({ place: { value, key, parent: place }, nodes: applyingLinkNodes(inner, value, call) });
    }
  }
  return { linked, isCut };
}

/**
 * @param {any} value
 * @returns {Iterable<[string | number, any]>}
 */
function childrenOfValue(value) {
  if (Array.isArray(value)) return value.entries();
  return jsonTypeOf(value) === "object" ? Object.entries(value) : [];
}

/**
 * @param {LinkNode} node
 * @param {string | number} key The name of a property, or the position of an item.
 * @returns {number[]}
 */
function nodesOfChild({ tuple = [], items, properties = [], patterns = [], other_properties }, key) {
  let positions;
  if (typeof key === "number") {
    positions = [key < tuple.length ? tuple[key] : items];
  } else {
    const named = properties.filter(([name]) => name === key);
    const matching = patterns.filter(([pattern]) => patternVerdict(pattern, key));
    positions = [...named, ...matching].map(([, position]) => position);
    if (positions.length === 0) positions = [other_properties];
  }
  return positions.filter((position) => typeof position === "number");
}

/**
 * Returns the nodes at `positions`, with those of their branches that apply to `value`.
 * @param {number[]} positions
 * @param {any} value
 * @param {Call} call
 */
function applyingLinkNodes(positions, value, call) {
  const reached = new Set(positions);
  const nodes = [];
  for (const position of reached) {
    const node = api.link_nodes[position] ?? {};
    nodes.push(node);
    if (node.is_resource && call.resource_node !== undefined) reached.add(call.resource_node);
    for (const branch of node.branches ?? []) {
      if (takesLinkBranch(branch, value)) reached.add(branch.node);
    }
  }
  return nodes;
}

/**
 * @param {LinkBranch} branch
 * @param {any} value
 */
function takesLinkBranch({ fits, breaks, has }, value) {
  if (fits) return validateValue(fits, value, []).surelyFits;
  if (breaks) return validateValue(breaks, value, []).faults.length > 0;
  return has === undefined || (jsonTypeOf(value) === "object" && Object.hasOwn(value, has));
}

/**
 * Fills in `link`, unless the exchange lacks a value that it needs.
 * @param {ReplyLink} link
 * @param {ReplyPlace} place
 * @param {ReplyEvent} event
 * @returns {OfferedLink | undefined}
 */
function offerOfLink(link, place, event) {
  if (link.url) {
    const url = linkValueOf(link.url, place, event);
    return link.method === "GET" && typeof url === "string" && url ? offerForUrl(url, event) : undefined;
  }

  const { id, title, href, method } = link;
  /** @type {OfferedLink} */
  const offer = { id, title, href, method, values: {} };
  for (const { key, from, required, length } of link.parameters) {
    const content = contentOfLinkValue(linkValueOf(from, place, event), length);
    if (content === null && required) return undefined;
    offer.values[key] = content;
  }

  if (link.body) {
    const body = linkValueOf(link.body, place, event);
    if (body === undefined) return undefined;
    offer.body = exactJsonText(body);
  }

  // Without a cursor or a page number, a link to another page would lead to the first. If the link leads to the same
  // endpoint under another path, the cursor is in that path.
  const needsACursor = id === event.id ? keepsThePath(offer, event) : link.is_next_page;
  if (needsACursor && !givesACursor(link, offer)) return undefined;
  return offer;
}

/**
 * @param {OfferedLink} offer
 * @param {ReplyEvent} event
 */
function keepsThePath({ values }, event) {
  const inPath = Object.keys(values).filter((key) => key.startsWith("path."));
  return inPath.every((key) => values[key] === event.request.values[key]);
}

/**
 * Whether the reply gives any of the values that `link` takes from it, beside those of the path.
 * @param {ReplyLink} link
 * @param {OfferedLink} offer
 */
function givesACursor(link, offer) {
  const wanted = link.parameters.filter(
    ({ key, from }) => !key.startsWith("path.") && (from.reply || from.reply_header),
  );
  return wanted.length === 0 || wanted.some(({ key }) => offer.values[key] !== null);
}

/**
 * @param {any} value
 * @param {number} [length]
 * @returns {Typed}
 */
function contentOfLinkValue(value, length) {
  if (value === undefined || value === null || value === "") return null;
  if (Array.isArray(value) && !value.some((item) => ["object", "array"].includes(jsonTypeOf(item)))) {
    return value.length ? value.map(linkValueText) : null;
  }
  return [...linkValueText(value)].slice(0, length).join("");
}

/** @param {OfferedLink} offer */
function hasLinkValues({ values, body }) {
  return body !== undefined || Object.values(values).some((content) => content !== null);
}

/**
 * The links that take values from the reply come first, and among those the ones that only read.
 * @param {OfferedLink} first
 * @param {OfferedLink} second
 */
function compareOfferedLinks(first, second) {
  const byValues = Number(hasLinkValues(second)) - Number(hasLinkValues(first));
  return byValues || Number(second.method === "GET") - Number(first.method === "GET");
}

/** @param {OfferedLink} offer */
function identityOfOffer({ id, values, body }) {
  return JSON.stringify([id, values, body]);
}

/**
 * @param {OfferedLink} offer
 * @param {ReplyEvent} event
 */
function repeatsTheRequest({ id, values, body }, event) {
  if (id !== event.id || body !== undefined) return false;
  const sent = event.request.values;
  return Object.entries(values).every(([key, content]) => String(content) === String(sent[key] ?? null));
}

/**
 * @param {ReplyPlace | undefined} place
 * @returns {boolean}
 */
function isInsideAList(place) {
  return place !== undefined && (typeof place.key === "number" || isInsideAList(place.parent));
}
