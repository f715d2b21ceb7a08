// The search. It lists sections, each with its best passage as the excerpt and the link's target.
// book/_ext/fdoc_search.py supplies `fdocPages`; `Search` and `stopwords` are Sphinx's.
(() => {
  const { wordsIn, isSymbol, splitter } = fdocWords;
  const GLOSSARY = "book/notation.html#glossary";
  const FORMULA_OR_WORD = /(?:\\\(.*?\\\)|\S)+/g; // where an excerpt may be cut
  const EXCERPT = { before: 12, length: 40 }; // in words
  const SHORTEST_PART = 3; // letters; fewer are found inside nearly every word
  // What a passage or a heading earns if it has the query as a phrase, at its start, or stressed.
  const BONUS = { phrase: 2, opening: 1, stressed: 1.5 };
  const WEIGHT = { heading: 3, prose: 1, code: 0.5, mention: 0.1 };

  const TEXT = fdocPages
    .flatMap(({ sections }) => sections)
    .flatMap(({ title, passages }) => [title, ...passages.map(({ text }) => text)])
    .join("\n");

  /** The book's sections, with the stems of their titles and passages. */
  function indexed(stemsIn) {
    return fdocPages.flatMap(({ page, sections }) =>
      sections.map((section) => ({
        ...section,
        page,
        name: [...new Set([sections[0].title, section.title])].join(" › "),
        stems: stemsIn(section.title),
        passages: section.passages.map((passage) => ({
          ...passage,
          stems: stemsIn(passage.text),
          stressed: stemsIn(passage.stressed),
        })),
      }))
    );
  }

  /** Whether a stem answers to that of a word which was typed in plain letters. */
  function looseTestFor(wanted, vocabulary) {
    const small = wanted.toLowerCase();
    const isKnown = vocabulary.has(wanted);
    if (isSymbol(wanted) && (wanted === small || !isKnown)) { // omega finds Ω too, and Alpha α
      return (stem) => stem.toLowerCase().replace("\\", "") === small;
    }
    if (isKnown || wanted.length < SHORTEST_PART) return (stem) => stem === wanted;
    return (stem) => stem.includes(wanted);
  }

  /** Each term is a short phrase, as a compound has a test for each of its parts. */
  function parse(text, stemsOf, vocabulary) {
    function termFor(word) {
      const isMathematics = word.startsWith("\\");
      return stemsOf(word).map((wanted) =>
        isMathematics ? (stem) => stem === wanted : looseTestFor(wanted, vocabulary)
      );
    }
    const words = wordsIn(text);
    const telling = words.filter((word) => !stopwords.includes(word.toLowerCase()));
    const terms = (telling.length > 0 ? telling : words).map(termFor);
    return { terms, phrase: words.flatMap(termFor) };
  }

  const isAt = (phrase, stems, at) => phrase.every((test, k) => test(stems[at + k] ?? ""));

  /** The place of the first word of the phrase, or -1. */
  function placeOf(phrase, stems) {
    return stems.findIndex((_, at) => isAt(phrase, stems, at));
  }

  const has = (stems, phrase) => placeOf(phrase, stems) >= 0;

  function merit({ stems, stressed = [] }, { terms, phrase }) {
    const share = terms.filter((term) => has(stems, term)).length / terms.length;
    const place = placeOf(phrase, stems);
    if (place < 0) return share;
    const opening = place === 0 ? BONUS.opening : 0;
    const stress = has(stressed, phrase) ? BONUS.stressed : 0;
    return share + BONUS.phrase + opening + stress;
  }

  /** A section's score and best passage, or null if it lacks a term. */
  function hitIn(section, query) {
    const occurs = (term) => [section, ...section.passages].some(({ stems }) => has(stems, term));
    if (!query.terms.every(occurs)) return null;
    const merits = section.passages.map((passage) =>
      merit(passage, query) * (passage.isCode ? WEIGHT.code : WEIGHT.prose)
    );
    const best = Math.max(0, ...merits);
    const heading = merit(section, query);
    const mentions = Math.log1p(merits.reduce((sum, one) => sum + one, 0));
    const score = WEIGHT.heading * heading + best + WEIGHT.mention * mentions;
    const passage = section.passages[merits.indexOf(best)];
    const isTheSubject = heading >= 1; // it has every term
    return { section, passage, score, id: isTheSubject ? section.id : passage.id };
  }

  /** The words around the hit, each with whether it is part of a term. Formulas stay whole. */
  function excerptOf(text, { terms, phrase }, stemsIn) {
    const pieces = text.match(FORMULA_OR_WORD) ?? [];
    const stems = pieces.flatMap(stemsIn);
    const pieceOfStem = pieces.flatMap((piece, k) => stemsIn(piece).map(() => k));
    const placesOf = (tests) =>
      stems.flatMap((_, at) => isAt(tests, stems, at) ? tests.map((_, k) => at + k) : []);
    const ofTerms = terms.flatMap(placesOf).sort((a, b) => a - b);
    const first = placesOf(phrase)[0] ?? ofTerms[0];
    const from = Math.max(0, (pieceOfStem[first] ?? 0) - EXCERPT.before);
    const to = from + EXCERPT.length;
    const hits = new Set(ofTerms.filter((at) => stems[at].length > 1).map((at) => pieceOfStem[at]));
    const shown = pieces.map((piece, k) => ({ piece, isHit: hits.has(k) })).slice(from, to);
    const dots = { piece: "…", isHit: false };
    return [from > 0 && dots, ...shown, to < pieces.length && dots].filter(Boolean);
  }

  function itemFor({ section, passage, id }, query, stemsIn) {
    const excerpt = document.createElement(passage?.isCode ? "code" : "span"); // never typeset
    for (const { piece, isHit } of excerptOf(passage?.text ?? "", query, stemsIn)) {
      const span = document.createElement("span");
      span.textContent = piece;
      span.classList.toggle("highlighted", isHit && !piece.includes("\\("));
      excerpt.append(span, " ");
    }
    const link = document.createElement("a");
    link.href = `${section.page}.html#${id}`;
    link.textContent = section.name;
    const context = document.createElement("p");
    context.className = "context";
    context.append(excerpt);
    const item = document.createElement("li");
    item.append(link, context);
    return item;
  }

  /** The parts of the line above the results. */
  function summary(count) {
    if (count > 0) return [count === 1 ? "Found in 1 section." : `Found in ${count} sections.`];
    const link = document.createElement("a");
    link.href = GLOSSARY;
    link.textContent = "glossary";
    return [
      "No section has all of these words. The ",
      link,
      " lists the book’s terms.",
    ];
  }

  Search.query = (text) => {
    const stemsOf = splitter(TEXT, text);
    const stemsIn = (text) => wordsIn(text).flatMap(stemsOf);
    const sections = indexed(stemsIn);
    const texts = sections.flatMap((section) => [section, ...section.passages]);
    const query = parse(text, stemsOf, new Set(texts.flatMap(({ stems }) => stems)));
    const searched = query.terms.length > 0 ? sections : [];
    const hits = searched.map((section) => hitIn(section, query)).filter(Boolean);
    hits.sort((a, b) => b.score - a.score);
    Search.stopPulse();
    Search.title.textContent = "Search results";
    Search.status.replaceChildren(...summary(hits.length));
    Search.output.append(...hits.map((hit) => itemFor(hit, query, stemsIn)));
    MathJax.startup.promise.then(() => MathJax.typesetPromise([Search.output]));
  };
})();
