import { namedOnRemote } from '../../resolvers/which-remote.js';
import type { Args } from '../../specs/specs.js';
import { Refusal } from '../../text/problem.js';
import type { Draft } from '../../workspace/view/draft.js';

export type ScopeArgs = Pick<Args<'rename_branch'>, 'where' | 'remote'>;

export interface Scope {
  /** Change this repository's own ref. */
  own: boolean;
  /** Push the change from a checkout to its remote. */
  remote: boolean;
  /** The repository's own refs are the remote's, as in a hosted clone. */
  ownIsRemote: boolean;
}

/** Whether a request means a local branch or tag, the remote's, or both. A `name` such as origin/x means the remote's. */
export function scopeOf(draft: Draft, { where, remote }: ScopeArgs, name?: string): Scope {
  if (where === 'local' && remote)
    throw new Refusal(
      'That asks for a change on a remote, and for a local one only.',
      'Ask for one of them, or for both.',
    );
  if (draft.hosted) {
    if (where !== 'local') return { own: true, remote: false, ownIsRemote: true };
    throw new Refusal(
      'I can reach only the remote from here, not the copy on your computer.',
      'Run `mulligan` in your checkout and say the same.',
    );
  }
  const namesRemote = name !== undefined && namedOnRemote(draft, name, remote) !== undefined;
  const meant = namesRemote && where !== 'both' ? 'remote' : (where ?? (remote ? 'remote' : 'local'));
  return { own: meant !== 'remote', remote: meant !== 'local', ownIsRemote: false };
}
