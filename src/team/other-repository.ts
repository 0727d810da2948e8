// Finds where a request speaks of a repository that its channel does not have. It goes by the form of the words, so
// that a name which exists elsewhere gets the same answer as one that exists nowhere.
import { lexiconWords } from '../language/lexicon.js';
import { withoutQuotations } from './repository-name.js';

const NAME = String.raw`\x60?(\w[\w./-]*\w|\w)\x60?`;
const REPOSITORY = 'repo(?:sitory)?';
const IN = String.raw`\b(?:in|on|for|of|from|to) (?:the |our |my )?`;
const END = String.raw`(?=\s*[,:;?!]|\.?\s*$|\.\s)`;

const forms = (...sources: string[]): RegExp[] => sources.map((source) => new RegExp(source, 'gi'));

/** Phrases that say outright that the name is a repository's: "in the shop repo". */
const CERTAIN = forms(
  String.raw`(?:${IN}|^\s*(?:the )?)${NAME} ${REPOSITORY}\b`,
  String.raw`(?:${IN}|^\s*)${REPOSITORY}(?: called| named|:)? ${NAME}${END}`,
  String.raw`(?:${IN}|^\s*)${REPOSITORY}(?: called| named|:) ${NAME}`,
  String.raw`\b(?:in|on|for|of|from|to) ${REPOSITORY} ${NAME}`,
);
/** Phrases whose name may also be a branch or a folder: "in shop", "shop: …". */
const LIKELY = forms(String.raw`^\s*${NAME}:(?=\s)`, String.raw`^\s*in ${NAME}`, String.raw`\bin ${NAME}${END}`);

const wordsOf = (words: string): Set<string> => new Set(words.trim().split(/\s+/));

/** Words that describe the current repository rather than name another: "the remote repo". */
const DESCRIBES =
  wordsOf(`a an the this that my our your their his her its which what same whole entire current local remote
  origin upstream git github bare shared public private original real own team please again now today here`);
/** Words that fit those phrases but name no repository: "error: …", "in general". */
const LABELS =
  wordsOf(`error fatal hint warning note question urgent help update edit fyi btw ps q todo wip fix feat chore docs
  test tests refactor perf style build ci short general fact case total detail order particular there`);

export interface OtherName {
  name: string;
  /** If false, the name counts only when no branch, tag, file or folder has it. */
  isCertain: boolean;
}

/** `hidden` are the names of the server's other repositories, which count even where they are ordinary words. */
export function otherRepositoriesNamed(
  text: string,
  visible: readonly string[],
  hidden: readonly string[],
): OtherName[] {
  const isAmong = (names: readonly string[], name: string): boolean =>
    names.some((other) =>
      [name, name.split('/').at(-1) ?? ''].some((each) => each.toLowerCase() === other.toLowerCase()),
    );
  const unquoted = withoutQuotations(text);
  const namesIn = (patterns: RegExp[]): string[] =>
    patterns
      .flatMap((pattern) => [...unquoted.matchAll(pattern)].map(([, name = '']) => name))
      .filter((name) => !isAmong(visible, name));
  const isOrdinary = (name: string): boolean => DESCRIBES.has(name.toLowerCase());
  const couldBeRepository = (name: string): boolean =>
    /^[a-z][\w-]*$/i.test(name) &&
    !/^[\da-f]{7,}$/.test(name) &&
    ![DESCRIBES, LABELS, lexiconWords()].some((words) => words.has(name.toLowerCase()));
  return [
    ...namesIn(CERTAIN)
      .filter((name) => isAmong(hidden, name) || !isOrdinary(name))
      .map((name) => ({ name, isCertain: true })),
    ...namesIn(LIKELY)
      .filter((name) => isAmong(hidden, name) || couldBeRepository(name))
      .map((name) => ({ name, isCertain: false })),
  ];
}
