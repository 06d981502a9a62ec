// The search index, of which a large site has its fields in parts. src/render/pages/search_parts.rs writes those.
// The scripts whose names start with "search-" are joined, and loaded on first use.
/* global searchRanker, searchWords */

/** @typedef {[page: string, title: string, rows: SearchRow[]]} SearchChapter */
/** @typedef {[kind: number, anchor: string, title: string, place: number, text: number, page: number, chapter: number]} FieldRow */

/**
 * @typedef {object} SearchIndex
 * @property {(query: string) => SearchEntry[]} rank Ranks what has been loaded so far.
 * @property {(query: string) => string | undefined} missingPart The file of the next part that the query needs.
 * @property {(file: string, hasLoaded: boolean) => void} addPart Takes the part whose script has just run or failed.
 * @property {(query: string) => string[]} wordsOf The words of a query that say something.
 */

(() => {
  const MAX_PARTS_PER_QUERY = 8;

  /** @param {string} query */
  const wordsOf = (query) => searchWords.split(query).filter((word) => !searchWords.isFiller(word));

  /**
   * The files of the parts that hold the words of `query`, and then those that hold their other forms.
   * @param {[lastWord: string, file: string][]} parts
   * @param {string} query
   */
  function filesFor(parts, query) {
    let words = wordsOf(query);
    if (words.length === 0) words = searchWords.split(query);
    // A longer word is rarer, so its part is likelier to have what is meant.
    words.sort((a, b) => b.length - a.length);

    const stems = words.map(searchWords.stem);
    const afterStems = stems.map((stem) => `${stem}\uffff`);
    const files = new Set();
    for (const word of [...words, ...stems, ...afterStems]) {
      const part = parts.find(([lastWord]) => lastWord >= word);
      if (part) files.add(part[1]);
    }
    return [...files].slice(0, MAX_PARTS_PER_QUERY);
  }

  /** @returns {SearchChapter[]} */
  function readPart() {
    /** @type {[string[], FieldRow[]]} */
    const [strings, rows] = Reflect.get(window, "hyperdocsFields");
    return rows.map(([kind, anchor, title, place, text, page, chapter]) => [
      strings[page],
      strings[chapter],
      [[kind, anchor, title, strings[place], strings[text]]],
    ]);
  }

  /** @returns {SearchIndex} */
  function openIndex() {
    const rank = searchRanker(Reflect.get(window, "hyperdocsIndex") ?? []);
    const parts = Reflect.get(window, "hyperdocsIndexParts") ?? [];
    /** @type {Map<string, SearchChapter[]>} */
    const loaded = new Map();
    /** @type {Set<string>} The parts that could not be loaded. The next query tries them again. */
    const failed = new Set();
    let lastQuery = "";

    return {
      wordsOf,
      // Only the query's own parts are ranked, so that its results do not depend on earlier queries.
      rank: (query) =>
        rank(
          query,
          filesFor(parts, query).map((file) => loaded.get(file) ?? []),
        ),
      missingPart(query) {
        if (query !== lastQuery) failed.clear();
        lastQuery = query;
        // A query with a slash asks for an endpoint, if any matches it.
        if (parts.length === 0 || (query.includes("/") && rank(query).length > 0)) return undefined;
        return filesFor(parts, query).find((file) => !loaded.has(file) && !failed.has(file));
      },
      addPart(file, hasLoaded) {
        if (hasLoaded) loaded.set(file, readPart());
        else failed.add(file);
      },
    };
  }

  Object.assign(window, { hyperdocsOpenIndex: openIndex });
})();
