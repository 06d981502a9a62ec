// Ranks the entries of the search index for a query, best first.
//
// A query with a slash in it is first matched against the endpoints' paths. Any other query is matched word by word.
// Each of its words scores by how like a word of the entry it is, times the weight of the part that holds that word.
// So for "remove app", the endpoint Delete of App gets 0.8 × 10 for the synonym in its title, and 1 × 9 for its resource.
//
// This file declares one name only, because it shares its scope with the scripts of themes that users have copied out.
/* global searchWords */
/* exported searchRanker */

/** @typedef {[kind: number, anchor: string, title: string, place: string, text: string]} SearchRow */

/**
 * @typedef {object} SearchEntry
 * @property {SearchRow} row
 * @property {string} page
 * @property {string} chapter The title of the entry's resource or guide.
 * @property {number[][]} parts The words of its title, resource, place and description, as numbers in the vocabulary.
 * @property {string[]} path The segments of an endpoint's path.
 */

/**
 * @param {SearchChapter[]} chapters
 * @returns {(query: string, fieldParts?: SearchChapter[][]) => SearchEntry[]} The parts are those of a split index.
 */
function searchRanker(chapters) {
  const MAX_RESULTS = 20;
  const MAX_QUERY_WORDS = 8;
  const MAX_QUERY_SEGMENTS = 20;

  // The kind of an entry is a number, which src/render/pages/search.rs assigns. Earlier kinds win a tie.
  const ENDPOINT = 1;
  const BONUS_BY_KIND = [5, 4, 3.5, 1, 0];

  // The scores of a match by words. The weights are in the order of an entry's `parts`.
  const PART_WEIGHTS = [10, 6, 4, 3];
  const ENDPOINT_PART_WEIGHTS = [10, 9, 6, 4];
  const WORD_MATCH_BASE = 100;
  const UNASKED_TITLE_WORD_PENALTY = 1.5;
  const UNASKED_RESOURCE_WORD_PENALTY = 1;
  const MAX_UNASKED_WORDS = 3;
  const TITLE_LENGTH_PENALTY = 0.1;
  const PLACE_LENGTH_PENALTY = 0.02;

  // The scores of a match by path.
  const PATH_MATCH_BASE = 1000;
  const WHOLE_PATH_BONUS = 5;
  const SAME_SEGMENT = 10;
  const STARTED_SEGMENT = 6;
  const VARIABLE_FOR_VARIABLE = 2;
  const BASE_SEGMENT_PENALTY = 1;
  const SAME_METHOD_BONUS = 0.5;

  const { split, stem, likeness, isFiller } = searchWords;

  /** @type {Map<string, number>} The number of each word. A query judges a word once, however many entries have it. */
  const vocabulary = new Map();
  /** @type {{word: string, stem: string, isFiller: boolean}[]} */
  const knownWords = [];
  /** @type {Map<string, number[]>} The words of each text, since many entries share their texts. */
  const wordsByText = new Map();
  /** @type {WeakMap<SearchChapter[], SearchEntry[]>} */
  const entriesByPart = new WeakMap();
  const mainEntries = entriesOf(chapters);

  /** @param {string} word */
  function wordNumber(word) {
    let number = vocabulary.get(word);
    if (number === undefined) {
      number = vocabulary.size;
      vocabulary.set(word, number);
      knownWords.push({ word, stem: stem(word), isFiller: isFiller(word) });
    }
    return number;
  }

  /** @param {string} text */
  function wordNumbers(text) {
    let numbers = wordsByText.get(text);
    if (!numbers) {
      numbers = split(text).map(wordNumber);
      wordsByText.set(text, numbers);
    }
    return numbers;
  }

  /** @param {SearchChapter[]} part */
  function entriesOf(part) {
    let entries = entriesByPart.get(part);
    if (!entries) {
      entries = part.flatMap(([page, chapter, rows]) => rows.map((row) => toEntry(row, page, chapter)));
      entriesByPart.set(part, entries);
    }
    return entries;
  }

  /**
   * The segments of a URL's or a template's path, in lower case.
   * @param {string} address
   */
  function segments(address) {
    const path = address.replace(/^\w+:\/\/[^/]*|\{?[?#].*/g, "");
    return path.toLowerCase().split("/").filter(Boolean);
  }

  /**
   * @param {SearchRow} row
   * @param {string} page
   * @param {string} chapter
   * @returns {SearchEntry}
   */
  function toEntry(row, page, chapter) {
    const [kind, , title, place, text] = row;
    const resourceWords = chapter === title ? [] : wordNumbers(chapter);
    const placeWords = [...wordNumbers(place)];
    if (title.includes("_")) {
      // The query "giturl" should find `git_url`.
      for (const name of title.split(".")) placeWords.push(wordNumber(split(name).join("")));
    }
    const parts = [wordNumbers(title), resourceWords, placeWords, wordNumbers(text)];

    // An endpoint's place is its method and its path.
    const path = kind === ENDPOINT ? segments(place.replace(/^\S* /, "")) : [];
    return { row, page, chapter, parts, path };
  }

  /**
   * How many of `words` the query did not ask for. "create app" means App's Create sooner than Team App's.
   * @param {number[]} words
   * @param {Float32Array[]} fits
   */
  function countUnasked(words, fits) {
    const unasked = words.filter((word) => !knownWords[word].isFiller && fits.every((fit) => fit[word] === 0));
    return Math.min(MAX_UNASKED_WORDS, unasked.length);
  }

  /**
   * The score of an entry for the words of a query, or 0 if it does not match.
   * @param {SearchEntry} entry
   * @param {Float32Array[]} fits For each word of the query, how well each known word stands for it.
   * @param {number} mayLack How many words of the query the entry need not have.
   */
  function scoreWords({ row, parts }, fits, mayLack) {
    const kind = row[0];
    const weights = kind === ENDPOINT ? ENDPOINT_PART_WEIGHTS : PART_WEIGHTS;
    let score = WORD_MATCH_BASE + BONUS_BY_KIND[kind];
    let lacking = 0;
    for (const fit of fits) {
      let best = 0;
      for (let part = 0; part < parts.length; part++) {
        for (const word of parts[part]) best = Math.max(best, fit[word] * weights[part]);
      }
      if (best === 0) lacking++;
      if (lacking > mayLack) return 0;
      score += best;
    }

    const [title, resource, place] = parts;
    score -= UNASKED_TITLE_WORD_PENALTY * countUnasked(title, fits);
    score -= UNASKED_RESOURCE_WORD_PENALTY * countUnasked(resource, fits);
    score -= TITLE_LENGTH_PENALTY * title.length;
    score -= PLACE_LENGTH_PENALTY * place.length;
    return score;
  }

  /**
   * The score of `path` if it starts at the typed segment number `start`, or 0 if it does not fit there.
   * @param {string[]} path
   * @param {string[]} typed
   * @param {number} start This is negative where the reader has left out the start of the path.
   */
  function scoreAlignment(path, typed, start) {
    const isWhole = start >= 0 && start + path.length === typed.length;
    let score = isWhole ? PATH_MATCH_BASE + WHOLE_PATH_BONUS : PATH_MATCH_BASE - path.length;
    let matchesALiteral = false;
    for (const [at, segment] of typed.entries()) {
      const own = path[at - start];
      if (own === undefined) {
        // Only a whole path may have something before it, such as the `v1` of a real URL.
        if (!isWhole) return 0;
        score -= BASE_SEGMENT_PENALTY;
      } else if (own.startsWith(":")) {
        if (/^[:{$<]/.test(segment)) score += VARIABLE_FOR_VARIABLE;
      } else if (own === segment) {
        score += SAME_SEGMENT;
        matchesALiteral = true;
      } else if (at === typed.length - 1 && own.startsWith(segment)) {
        score += STARTED_SEGMENT;
        matchesALiteral = true;
      } else {
        return 0;
      }
    }
    return matchesALiteral ? score : 0;
  }

  /**
   * How well `path` is what `typed` names. A real URL may start with more, and a path being typed may lack either end.
   * @param {string[]} path
   * @param {string[]} typed
   */
  function scorePath(path, typed) {
    let best = 0;
    for (let start = 1 - path.length; start < typed.length; start++) {
      best = Math.max(best, scoreAlignment(path, typed, start));
    }
    return best;
  }

  /**
   * @param {SearchEntry} a
   * @param {SearchEntry} b
   */
  function isSameEntry(a, b) {
    return a.row[1] === b.row[1] && a.row[2] === b.row[2] && a.page === b.page;
  }

  /**
   * The entries with the highest scores above 0, found in one pass and without sorting all that match.
   * @param {SearchEntry[]} entries
   * @param {(entry: SearchEntry) => number} scoreOf
   */
  function bestEntries(entries, scoreOf) {
    /** @type {{entry: SearchEntry, score: number}[]} */
    const top = [];
    for (const entry of entries) {
      const score = scoreOf(entry);
      const scoreToBeat = top[MAX_RESULTS - 1]?.score ?? 0;
      if (score <= scoreToBeat) continue;
      // A field is in the part of each word of its name.
      if (top.some((other) => isSameEntry(other.entry, entry))) continue;
      const rank = top.findLastIndex((other) => other.score >= score) + 1;
      top.splice(rank, 0, { entry, score });
      top.splice(MAX_RESULTS);
    }
    return top.map(({ entry }) => entry);
  }

  /** @param {string} query A path, a URL or a curl command. */
  function searchByPath(query) {
    const address = query.match(/[^\s'"]*\/[^\s'"]*/)?.[0] ?? "";
    const typed = segments(address).slice(0, MAX_QUERY_SEGMENTS);
    if (typed.length === 0) return [];

    const method = query.match(/(?:^|\s)(get|post|put|patch|delete)\s/i)?.[1].toUpperCase() ?? "GET";
    return bestEntries(mainEntries, (entry) => {
      const score = scorePath(entry.path, typed);
      const place = entry.row[3];
      return score > 0 && place.startsWith(`${method} `) ? score + SAME_METHOD_BONUS : score;
    });
  }

  /**
   * @param {string} query
   * @param {SearchEntry[]} entries
   */
  function searchByWords(query, entries) {
    let words = split(query);
    if (!words.every(isFiller)) words = words.filter((word) => !isFiller(word));
    words = words.slice(0, MAX_QUERY_WORDS);
    if (words.length === 0) return [];

    const fits = words.map((typed) => {
      const likenessTo = likeness(typed);
      return Float32Array.from(knownWords, (known) => likenessTo(known.word, known.stem));
    });
    const withAllWords = bestEntries(entries, (entry) => scoreWords(entry, fits, 0));
    if (withAllWords.length > 0 || words.length === 1) return withAllWords;

    const half = Math.floor(words.length / 2);
    return bestEntries(entries, (entry) => scoreWords(entry, fits, half));
  }

  return (query, fieldParts = []) => {
    const byPath = searchByPath(query);
    if (byPath.length > 0) return byPath;
    return searchByWords(query, mainEntries.concat(...fieldParts.map(entriesOf)));
  };
}
