/** The words of a recovery phrase, from however a person wrote it down. */

export const PHRASE_LENGTH = 24;

// A digit inside a word is a slip of the finger, and must not make two words of it.
const ENTRY = /(?:(?<!\d)(\d{1,2})[^\p{L}\d\n]{0,8})?(\p{L}[\p{L}\p{M}]*(?:\d\p{L}+)?)/gu;

/** Numbers give the order if every word has its own, since a sheet in columns is read across. */
function wordsIn(text: string): string[] {
  const entries = Array.from(text.matchAll(ENTRY), ([, number, word = '']) => ({
    number: Number(number),
    word,
  }));
  const numbers = new Set(entries.map(({ number }) => number));
  if (numbers.size === entries.length && !numbers.has(NaN)) entries.sort((a, b) => a.number - b.number);
  return entries.map(({ word }) => word);
}

/** Takes out Markdown's headings and fences, and labels such as "Recovery phrase:" or "Word 7:". */
function withoutLabels(text: string): string {
  return text.replace(/^(#+ \p{L}|```).*$/gmu, '').replace(/^[^\d:\n]*(\d{1,2})?:/gm, '$1 ');
}

/** In lower case, without numbers, bullets, punctuation or labels. They are not checked. */
export function phraseWords(phrase: string): string[] {
  const text = phrase
    .normalize('NFKD')
    .toLowerCase()
    .replace(/\r\n?|[\u2028\u2029]/g, '\n')
    .replace(/\u00ad/g, '');
  const words = wordsIn(text);
  // "word" and "phrase" are themselves on the list, so labels are looked for only among too many words.
  return words.length > PHRASE_LENGTH ? wordsIn(withoutLabels(text)) : words;
}
