import { BRANCHES, type RefName } from './names.js';

/** One value of remote.<name>.fetch or remote.<name>.push. Each side may hold one `*`. */
export interface Refspec {
  source: string;
  /** Absent where it has no colon. */
  destination?: string;
  /** It starts with ^, and leaves out what it matches. */
  isNegative: boolean;
}

export function parseRefspec(text: string): Refspec {
  const [source = '', destination] = text.replace(/^[+^]/, '').split(':');
  return { source, destination, isNegative: text.startsWith('^') };
}

/** A name such as main or heads/main in full. Git would also try it as a tag. */
export function inFull(name: string): RefName {
  if (name.startsWith('refs/')) return name as RefName;
  return /^(heads|tags|remotes)\//.test(name) ? `refs/${name}` : `${BRANCHES}${name}`;
}

/** What a ref that fits the pattern `from` is called under the pattern `to`. */
export function translate(ref: RefName, from: string, to: string): RefName | undefined {
  const [start = '', end] = inFull(from).split('*');
  if (end === undefined) return ref === start ? inFull(to) : undefined;
  if (ref.length < start.length + end.length || !ref.startsWith(start) || !ref.endsWith(end)) return undefined;
  return inFull(to.replace('*', () => ref.slice(start.length, ref.length - end.length)));
}

export const isExcluded = (refspecs: readonly Refspec[], ref: RefName): boolean =>
  refspecs.some(({ source, isNegative }) => isNegative && translate(ref, source, source));
