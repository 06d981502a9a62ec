// Whether a text has a format or matches a pattern. The formats are as lenient as src/schema/values/formats.rs.
/* exported isInFormat, patternVerdict */

const MINUTES_IN_A_DAY = 24 * 60;
const IPV6_GROUPS = 8;

/** @type {Record<string, (text: string) => boolean>} */
const FORMAT_TESTS = {
  date: isCalendarDate,
  "date-time": isDateAndTime,
  time: isTimeOfDay,
  uuid: (text) => /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text),
  email: isEmailAddress,
  "idn-email": isEmailAddress,
  ipv4: isIpv4Address,
  ipv6: isIpv6Address,
  uri: isAbsoluteUri,
  iri: isAbsoluteUri,
};

/** @type {Record<string, string>} What schemas from other languages have in their patterns, in JavaScript's syntax. */
const FOREIGN_PATTERN_SYNTAX = {
  "\\A": "^",
  "\\z": "$",
  "\\Z": "(?=\\n*$)",
  "[:alnum:]": "0-9A-Za-z",
  "[:alpha:]": "A-Za-z",
  "[:digit:]": "0-9",
  "[:lower:]": "a-z",
  "[:upper:]": "A-Z",
  "[:xdigit:]": "0-9A-Fa-f",
};

/**
 * Any text is in a format that is not checked.
 * @param {string} format
 * @param {string} text
 */
function isInFormat(format, text) {
  return !Object.hasOwn(FORMAT_TESTS, format) || FORMAT_TESTS[format](text);
}

/** @param {string} text */
function isCalendarDate(text) {
  if (!/^\d{4}-\d\d-\d\d$/.test(text)) return false;

  // A day or a month that does not exist overflows into another month.
  const [year, month, day] = text.split("-").map(Number);
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
}

/** @param {string} text */
function isDateAndTime(text) {
  const parts = /^(.{10})[Tt ]([^]*)$/.exec(text);
  return parts !== null && isCalendarDate(parts[1]) && isTimeOfDay(parts[2]);
}

/**
 * The offset may be absent, as it often is in real APIs.
 * @param {string} text
 */
function isTimeOfDay(text) {
  const parts = /^([01]\d|2[0-3]):([0-5]\d):(\d\d)(?:\.\d+)?\s*([^]*)$/.exec(text);
  if (!parts) return false;

  const [, hour, minute, second, zone] = parts;
  const offset = minutesAheadOfUtc(zone);
  if (offset === undefined) return false;

  // Only the last minute of a day in UTC can have a leap second.
  const endsTheUtcDay = (Number(hour) * 60 + Number(minute) - offset + 1) % MINUTES_IN_A_DAY === 0;
  return Number(second) <= (endsTheUtcDay ? 60 : 59);
}

/** @param {string} zone */
function minutesAheadOfUtc(zone) {
  if (["", "Z", "z", "UTC"].includes(zone)) return 0;
  const parts = /^([+-])([01]\d|2[0-3])(?::?([0-5]\d))?$/.exec(zone);
  if (!parts) return undefined;

  const minutes = Number(parts[2]) * 60 + Number(parts[3] ?? 0);
  return parts[1] === "-" ? -minutes : minutes;
}

/** @param {string} text */
function isEmailAddress(text) {
  const at = text.lastIndexOf("@");
  return at > 0 && at < text.length - 1;
}

/** @param {string} text */
function isAbsoluteUri(text) {
  return /^[a-z][a-z\d+.-]*:[^ ]*$/i.test(text);
}

/** @param {string} text */
function isIpv4Address(text) {
  const parts = text.split(".");
  return parts.length === 4 && parts.every((part) => /^(0|[1-9]\d*)$/.test(part) && Number(part) <= 255);
}

/** @param {string} text */
function isIpv6Address(text) {
  // An IPv4 address at the end stands for two groups.
  const lastStart = text.lastIndexOf(":") + 1;
  const inGroups = isIpv4Address(text.slice(lastStart)) ? `${text.slice(0, lastStart)}0:0` : text;

  const halves = inGroups.split("::");
  const groups = halves.filter(Boolean).flatMap((half) => half.split(":"));
  if (!groups.every((group) => /^[\da-f]{1,4}$/i.test(group))) return false;
  if (halves.length === 1) return groups.length === IPV6_GROUPS;
  return halves.length === 2 && groups.length < IPV6_GROUPS;
}

/**
 * Whether `text` holds a match. There is no verdict if this browser cannot read the pattern.
 * @param {string} pattern
 * @param {string} text
 * @returns {boolean | undefined}
 */
function patternVerdict(pattern, text) {
  const source = pattern.replace(/\\.|\[:\w+:\]/g, (token) => FOREIGN_PATTERN_SYNTAX[token] ?? token);
  if (/\[:\^?\w+:\]/.test(source)) return undefined;

  // The older syntax allows more, but would misread these escapes.
  const needsUnicode = /\\[pPux]\{/.test(source);
  for (const flags of needsUnicode ? ["u"] : ["u", ""]) {
    try {
      return new RegExp(source, flags).test(text);
    } catch {
      // The next syntax may do.
    }
  }
  return undefined;
}
