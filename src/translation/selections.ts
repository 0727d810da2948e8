import type { CommitSelection, FileSelection } from '../specs/kinds.js';
import { compact } from '../text/compact.js';
import type { Details } from './intent.js';

/** Release 0.1.0 also noted words that only repeat the choice, as in "both my commits, a1b2c3d and e4f5a6b". */
export function commitsIn(details: Details): CommitSelection | undefined {
  const { commits: named, range, count, all, unpushed, pushed, several, mine, author, since, until } = details;
  if (named) return { named };
  if (range) return compact({ range, author, since, until });
  const vague = count === undefined ? { all: all && !unpushed ? all : undefined, unpushed, several } : {};
  return compact({ ...vague, count, pushed, mine, author, since, until });
}

export const filesIn = ({ files: paths, except }: Details): FileSelection | undefined => compact({ paths, except });
