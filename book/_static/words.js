// Turns text into stems for search.js, so that all the ways to write a word or a symbol agree.
// `Stemmer` is Sphinx's.
globalThis.fdocWords = (() => {
  // In the order of Unicode, which has the final ς before σ.
  const GREEK = `alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron
    pi rho sigma sigma tau upsilon phi chi psi omega`.split(/\s+/);
  const SIGNS = { "∞": "infty", "∇": "nabla", "∂": "partial", "∆": "Delta", "ℓ": "ell" };
  const GREEK_NAME = `(?:var)?(${GREEK.join("|")})`;
  const IS_GREEK = new RegExp(`^${GREEK_NAME}$`, "i");
  const IS_INDEXED = /^[a-z]\d+$/i; // H1, Q2, h2
  const WORD = /\d+(?:\.\d+)+|\\?[\p{L}\p{M}\p{N}]+(?:_[\p{L}\p{M}\p{N}]+)*/gu; // 4.1 is one
  const HYPHENATED = /\p{L}+(?:[-–]\p{L}+)+/gu;

  const capitalized = (name) => name[0].toUpperCase() + name.slice(1);

  function nameOf(letter) {
    const small = letter.toLowerCase();
    const name = GREEK[small.codePointAt(0) - "α".codePointAt(0)];
    return letter === small ? name : capitalized(name);
  }

  // In turn, these write Unicode as TeX, and make each symbol a word of its own.
  // A backslash then marks every word that was written as mathematics.
  const NOTATION = [
    [/[∞∇∂∆ℓ]/g, (sign) => `\\${SIGNS[sign]} `],
    [/[⁰¹²³⁴-⁹]+/g, "^$&"],
    [/[₀-₉]+/g, "_$&"],
    [/[^ -~]+/g, (text) => text.normalize("NFKC")], // ² is 2, and ϕ is φ
    [/[Α-ΡΣ-Ωα-ω]/g, (letter) => `\\${nameOf(letter)} `],
    [new RegExp(`\\\\[a-z]+|(?<!\\p{L})${GREEK_NAME}(?!\\p{L})`, "giu"), " $& "], // Delta_h
    [/(?:\b[Ll]|\\ell)[-^_{ \\]*inf(?:ty|inity)?\b/g, "\\infty"], // the book writes L∞ as ‖·‖∞
    [/(?<![\p{L}_\\])([A-Za-z])(?:[_^]|\*\*)(?:\{(\d+)\}|(\d+))/gu, " \\$1$2$3 "], // H^1 is H1
  ];
  // Both the text and the query are respelled, so a rule that goes too far does little harm.
  const RESPELLINGS = [
    [/\p{M}/gu, ""], // accents
    [/(?<=..[iy])s(?=(e[drs]?|ing|ations?|able)$)/, "z"], // regularisation, analyse
    [/(?<=...)our/, "or"], // neighbour
    [/tre(?=s?$)/, "ter"], // centre
    [/tred$/, "tered"],
    [/ll/, "l"], // modelling
    [/^programme/, "program"],
    [/^grey/, "gray"],
    [/(?<=..)oe(?=..)/, "o"], // Troeltzsch
    [/^infinity$/, "infty"],
  ];
  const stemmer = new Stemmer();
  const stems = new Map();

  const rewritten = (text, rules) => rules.reduce((text, rule) => text.replace(...rule), text);
  const wordsIn = (text) => rewritten(text, NOTATION).match(WORD) ?? [];
  const isSymbol = (stem) => IS_GREEK.test(stem) || IS_INDEXED.test(stem);

  /** A symbol keeps its case, as Δ is not δ, and H² is not h². */
  function newStem(written) {
    if (written === "\\lambda") return written; // without the backslash it is Python's keyword
    const word = written.replace("\\", "");
    if (IS_INDEXED.test(word)) return word;
    if (IS_GREEK.test(word)) return word.match(IS_GREEK)[1];
    return stemmer.stemWord(rewritten(word.toLowerCase().normalize("NFD"), RESPELLINGS));
  }

  /** The same for every spelling and ending of a word. */
  function stemOf(word) {
    if (!stems.has(word)) stems.set(word, newStem(word));
    return stems.get(word);
  }

  /**
   * A function from a word to its stems. There are several if the book hyphenates the word
   * (noncommutative), or if the query has it in two parts (semi-smooth, semi smooth).
   */
  function splitter(book, query) {
    const typed = wordsIn(query);
    const pairs = typed.slice(1).map((word, k) => [typed[k], word]);
    const hyphenated = [book, query].flatMap((text) => text.match(HYPHENATED) ?? []).map(wordsIn);
    const compounds = new Map(
      [...hyphenated, ...pairs].map((parts) => [stemOf(parts.join("")), parts.map(stemOf)]),
    );
    return (word) => compounds.get(stemOf(word)) ?? [stemOf(word)];
  }

  return { wordsIn, isSymbol, splitter };
})();
