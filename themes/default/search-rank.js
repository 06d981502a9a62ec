// Which entries of the index answer a query, best first.
/* global searchWords */
/* exported searchRanker */

/** @typedef {[kind: number, anchor: string, title: string, place: string, text: string]} SearchRow */
/** @typedef {{row: SearchRow, page: string, chapter: string, parts: number[][], path: string[]}} SearchEntry */

/**
 * @param {[page: string, title: string, rows: SearchRow[]][]} chapters
 * @returns {(query: string) => SearchEntry[]}
 */
function searchRanker(chapters) {
  const MOST_RESULTS = 20;
  // The kinds of entry, as src/render/pages/search.rs numbers them, and how much each is favoured.
  const ENDPOINT = 1;
  const FAVOUR = [5, 4, 3.5, 1, 0];
  // What a word is worth in an entry's `parts`: its title, its resource, its place and its description.
  const [WORTH, ENDPOINT_WORTH] = [
    [10, 6, 4, 3],
    [10, 9, 6, 4],
  ];
  const { split, stem, likeness, isFiller } = searchWords;

  /** @type {Map<string, number>} Each word is judged once for a query, however many entries have it. */
  const numbers = new Map();
  /** @param {string[]} words */
  const numbered = (words) =>
    words.map((word) => numbers.get(word) ?? (numbers.set(word, numbers.size), numbers.size - 1));
  /** @param {string} address */
  const segments = (address) =>
    address
      .replace(/^\w+:\/\/[^/]*|\{?[?#].*/g, "")
      .toLowerCase()
      .split("/")
      .filter(Boolean);

  const entries = chapters.flatMap(([page, chapter, rows]) =>
    rows.map((row) => {
      const joined = row[2].includes("_") ? row[2].split(".").map((name) => split(name).join("")) : [];
      const parts = [
        split(row[2]),
        chapter === row[2] ? [] : split(chapter),
        [...split(row[3]), ...joined],
        split(row[4]),
      ].map(numbered);
      return { row, page, chapter, parts, path: row[0] === ENDPOINT ? segments(row[3].replace(/^\S* /, "")) : [] };
    }),
  );
  const known = [...numbers.keys()];
  const [stems, fillers] = [known.map(stem), known.map(isFiller)];

  /**
   * @param {SearchEntry} entry
   * @param {Float32Array[]} fits For each word of the query, how well each known word stands for it.
   * @param {number} mayLack How many words of the query the entry need not have.
   */
  function byWords({ row, parts }, fits, mayLack) {
    const worth = row[0] === ENDPOINT ? ENDPOINT_WORTH : WORTH;
    let total = 0;
    for (const fit of fits) {
      let best = 0;
      for (let at = 0; at < parts.length; at++) {
        for (const word of parts[at]) best = Math.max(best, fit[word] * worth[at]);
      }
      if (!best && mayLack-- <= 0) return 0;
      total += best;
    }
    // "create app" means App's Create sooner than Team App's.
    const unasked = (/** @type {number[]} */ part) =>
      Math.min(3, part.filter((word) => !fillers[word] && !fits.some((fit) => fit[word])).length);
    return (
      100 +
      total +
      FAVOUR[row[0]] -
      1.5 * unasked(parts[0]) -
      unasked(parts[1]) -
      parts[0].length / 10 -
      parts[2].length / 50
    );
  }

  /**
   * How well `path` is what `typed` names. A real URL may start with more, and a path being typed may lack either end.
   * @param {string[]} path
   * @param {string[]} typed
   */
  function byPath(path, typed) {
    let best = 0;
    for (let shift = 1 - path.length; shift < typed.length; shift++) {
      const isWhole = shift >= 0 && shift + path.length === typed.length;
      const fit = (/** @type {string} */ piece, /** @type {number} */ at) => {
        const own = path[at - shift];
        if (own === undefined) return isWhole ? -1 : NaN;
        if (own.startsWith(":")) return /^[:{$<]/.test(piece) ? 2 : 0;
        return own === piece ? 10 : at === typed.length - 1 && own.startsWith(piece) ? 6 : NaN;
      };
      const fits = typed.map(fit);
      const points = fits.reduce((sum, one) => sum + one, isWhole ? 1005 : 1000 - path.length);
      if (fits.some((one) => one > 2) && points > best) best = points;
    }
    return best;
  }

  /** @param {(entry: SearchEntry) => number} score The best, in one pass and without sorting all that match. */
  function best(score) {
    /** @type {{entry: SearchEntry, points: number}[]} */
    const top = [];
    for (const entry of entries) {
      const points = score(entry);
      if (points <= (top[MOST_RESULTS - 1]?.points ?? 0)) continue;
      top.splice(top.findLastIndex((other) => other.points >= points) + 1, 0, { entry, points });
      top.splice(MOST_RESULTS);
    }
    return top.map(({ entry }) => entry);
  }

  /** @param {string} query */
  function atAddress(query) {
    const typed = segments(query.match(/[^\s'"]*\/[^\s'"]*/)?.[0] ?? "").slice(0, 20);
    const method = `${query.match(/(?:^|\s)(get|post|put|patch|delete)\s/i)?.[1] ?? "GET"} `.toUpperCase();
    const score = (/** @type {SearchEntry} */ entry) => byPath(entry.path, typed);
    return typed.length
      ? best((entry) => score(entry) && score(entry) + Number(entry.row[3].startsWith(method)) / 2)
      : [];
  }

  /** @param {string} query */
  function withWords(query) {
    const all = split(query);
    const words = (all.every(isFiller) ? all : all.filter((word) => !isFiller(word))).slice(0, 8);
    const fits = words.map(likeness).map((like) => Float32Array.from(known, (word, at) => like(word, stems[at])));
    const found = words.length ? best((entry) => byWords(entry, fits, 0)) : [];
    return found.length || words.length < 2 ? found : best((entry) => byWords(entry, fits, words.length >> 1));
  }

  return (query) => {
    const found = atAddress(query);
    return found.length ? found : withWords(query);
  };
}
