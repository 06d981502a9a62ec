// How well one word stands for another: its forms, its synonyms, its start, and its typos.
/* exported searchWords */

const searchWords = (() => {
  const FILLERS = new Set(
    "a an the to of for in on at by my me i it is do does how can what which with from and or all".split(" "),
  );
  const SYNONYMS = [
    "create add new make post",
    "delete remove destroy",
    "update edit change modify set patch put",
    "get retrieve fetch show read view info",
    "list index browse",
    "find search",
  ].map((group) => group.split(" "));

  // How well a word of the index stands for a typed word, by the way in which it matches.
  const SAME_WORD = 1;
  const SAME_STEM = 0.93;
  const SYNONYM = 0.8;
  const PREFIX = 0.75;
  const TYPO = 0.55;
  const INSIDE_A_WORD = 0.5;

  const MIN_LENGTH_FOR_A_TYPO = 4;
  const MIN_LENGTH_INSIDE_A_WORD = 3;

  /**
   * `gitUrl` and `git_url` are both `git` and `url`.
   * @param {string} text
   * @returns {string[]}
   */
  function split(text) {
    const spaced = text.replace(/([a-z])(?=[A-Z])/g, "$1 ");
    const plain = /^[ -~]*$/.test(spaced)
      ? spaced
      : spaced
          .normalize("NFKD")
          .replace(/[\u0300-\u036f]/g, "")
          .normalize("NFC");
    return plain.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  }

  /** @param {string} word */
  const stem = (word) =>
    word
      .replace(/(?<=..)(ies|ied|y)$/, "i")
      .replace(/(?<=...)(ing|ed|es|e|(?<!s)s)$/, "")
      .replace(/(?<=..(.))\1$/, "");

  /**
   * Whether one letter is wrong, missing or too many, or two have changed places.
   * @param {string} a
   * @param {string} b
   */
  function isOneTypoApart(a, b) {
    if (Math.abs(a.length - b.length) > 1) return false;
    let at = 0;
    while (at < a.length && a[at] === b[at]) at++;
    /** @type {(ofA: number, ofB: number) => boolean} */
    const endAlike = (ofA, ofB) => a.slice(at + ofA) === b.slice(at + ofB);
    return (
      endAlike(1, 1) ||
      endAlike(0, 1) ||
      endAlike(1, 0) ||
      (a[at] === b[at + 1] && a[at + 1] === b[at] && endAlike(2, 2))
    );
  }

  /**
   * @param {string} typed
   * @returns {(word: string, itsStem: string) => number} From 0 for another word to 1 for the same.
   */
  function likeness(typed) {
    const root = stem(typed);
    const synonyms = SYNONYMS.map((group) => group.map(stem)).find((group) => group.includes(root)) ?? [];
    // Languages that are written without spaces need matches inside a word, however short.
    const mayBeInside = typed.length >= MIN_LENGTH_INSIDE_A_WORD || /[^ -~]/.test(typed);
    const mayHaveTypo = typed.length >= MIN_LENGTH_FOR_A_TYPO;
    const stemMayHaveTypo = mayHaveTypo && root.length >= MIN_LENGTH_FOR_A_TYPO;
    return (word, itsStem) => {
      if (word === typed) return SAME_WORD;
      if (itsStem === root) return SAME_STEM;
      if (synonyms.includes(itsStem)) return SYNONYM;
      if (word.startsWith(typed)) return PREFIX;
      if (mayHaveTypo && isOneTypoApart(typed, word)) return TYPO;
      if (stemMayHaveTypo && isOneTypoApart(root, itsStem)) return TYPO;
      if (mayBeInside && word.includes(typed)) return INSIDE_A_WORD;
      return 0;
    };
  }

  return { split, stem, likeness, isFiller: (/** @type {string} */ word) => FILLERS.has(word) };
})();
