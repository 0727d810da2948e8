// The features of the linear model that votes on the request. It is a second opinion: a long story misleads it less than
// it does the network, and word order more.
import { functionWords } from '../lexicon.js';
import type { Token } from '../words/token.js';

export interface Word {
  token: Token;
  /** For a name, its shape. */
  word: string;
  root: string;
  concepts: string[];
}

const NEAR_WORDS = 3;
const LONGEST_FOLLOW_UP = 10;
const NEGATION_REACH = 3;
const PAST = /ed$|^(?:did|made|ran|threw|took|got|went)$/;
const ENDS_SENTENCE = /^[.!?;。！？\n]/;

/** For each word, its features. Each is counted in the step that its word falls in. */
export function votesOf(words: readonly Word[], pending: string | undefined): string[][] {
  const lastWord = words.findLastIndex(({ token }) => token.shape !== 'punctuation');
  const lastSentence = words.findLastIndex(({ word }, i) => i < lastWord && ENDS_SENTENCE.test(word));
  const telling = ['^'];
  let lastIdea = '^';
  let deniedUntil = -1;
  return words.map(({ token, word, root, concepts }, i) => {
    if (token.pasted) return [`pasted ${root}`];
    const votes = [`=${word}`, `${words[i - 1]?.root ?? '^'} ${root}`];
    if (pending && words.length <= LONGEST_FOLLOW_UP) votes.push(`pending ${root}`, `after ${pending} ${root}`);
    const place = lastSentence < 0 ? 'only' : i > lastSentence ? 'last' : 'early';
    if (token.shape !== 'punctuation' && !functionWords().has(word)) {
      votes.push(`~${root}`, ...telling.slice(-NEAR_WORDS).map((before) => `${before}…${root}`));
      telling.push(root);
    }
    // What was done ("I deleted") and what is denied ("not pushed") differ from what is asked.
    const mood = i <= deniedUntil ? 'not ' : PAST.test(word) ? 'did ' : '';
    for (const concept of word.startsWith('<') ? [word] : concepts.filter((each) => each !== 'action')) {
      const idea = `@${mood}${concept}`;
      votes.push(`${place}:${idea}`, `${lastIdea}>${idea}`);
      lastIdea = idea;
    }
    if (concepts.includes('not')) deniedUntil = i + NEGATION_REACH;
    return votes;
  });
}
