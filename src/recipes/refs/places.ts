import type { Context } from '../../resolvers/context.js';
import { namedOnRemote } from '../../resolvers/which-remote.js';
import { Refusal } from '../../text/problem.js';

export interface Places {
  /** The repository's own refs, which in a hosted clone are the remote's. */
  own: boolean;
  /** A checkout's remote. */
  remote: boolean;
}

/** Which copies of a branch or tag the request means. A name such as origin/x says so by itself. */
export function placesOf({ intent, draft }: Context, name?: string): Places {
  if (draft.hosted) {
    if (intent.where !== 'local') return { own: true, remote: false };
    throw new Refusal(
      'I can reach only the remote from here, not the copy on your computer.',
      'Run `mulligan` in your checkout and say the same.',
    );
  }
  const isSpelledOut = name !== undefined && namedOnRemote(draft, name) !== undefined;
  const where =
    isSpelledOut && intent.where !== 'both' ? 'remote' : (intent.where ?? (intent.remote ? 'remote' : 'local'));
  return { own: where !== 'remote', remote: where !== 'local' };
}
