import { aheadBehind, listCommits } from '../../git/history.js';
import { isTracking, shortName } from '../../git/names.js';
import { describeCommit } from '../../resolvers/commits.js';
import type { Topic } from '../../specs/topics.js';
import { counted, joined } from '../../text/phrases.js';
import { describeAheadBehind } from '../standing.js';
import { type Example, pseudoRef, withLastCommit } from './example.js';

/** Says whether the last commit is pushed, and what follows from that. */
function byPushed(ifPushed: string, ifNot: string): Example {
  return withLastCommit(async ({ draft, repository }, _, last) => {
    const remoteTips = [...draft.refs].filter(([ref]) => isTracking(ref)).map(([, id]) => id);
    const isPushed =
      !draft.workingCopy ||
      (await listCommits(repository, { from: [last.id], not: remoteTips, limit: 1 })).length === 0;
    return `the last commit, ${describeCommit(last)}, is ${isPushed ? `pushed, so ${ifPushed}` : `not pushed, so ${ifNot}`}.`;
  });
}

const tracking = withLastCommit(async ({ draft, repository }, branch) => {
  if (!draft.workingCopy)
    return `I see the remote's own ${branch.name}, which your checkout knows as origin/${branch.name} once it has fetched.`;
  const upstream = branch.ref && draft.upstream(branch.ref)?.tracking;
  const tip = upstream && draft.refs.get(upstream);
  if (!upstream || !tip) return `${branch.name} follows no remote branch.`;
  return `${branch.name} is ${await describeAheadBehind(repository, branch.tip, tip, shortName(upstream))}, as of your last fetch.`;
});

export const REMOTE_EXAMPLES = {
  reset_or_revert: byPushed('a revert is the safe way to take it back', 'a reset would trouble nobody'),
  rewriting_pushed: byPushed('others may have it already', 'you can rewrite it freely'),
  amend: byPushed('amending it would need a force push', 'you can amend it freely'),
  remote_tracking: tracking,
  fetch_and_pull: tracking,
  force_push: withLastCommit(async ({ draft, repository }, branch) => {
    const upstream = branch.ref && draft.upstream(branch.ref);
    const tip = upstream && draft.refs.get(upstream.tracking);
    if (!upstream || !tip) return `${branch.name} follows no remote branch, so there is nothing to overwrite.`;
    const name = shortName(upstream.tracking);
    if (draft.remotes.isProtected(upstream.remote, upstream.ref))
      return `I treat ${name} as protected, and offer a revert in place of rewriting it.`;
    if (!draft.workingCopy) return `${name} is not protected, so I can rewrite it once that is approved.`;
    const { behind } = await aheadBehind(repository, branch.tip, tip);
    return behind > 0
      ? `a force push would take ${counted(behind, 'commit')} off ${name}`
      : `you have every commit of ${name} as of your last fetch, so a plain push is enough.`;
  }),
  remote: async ({ draft }) => {
    const { names } = draft.remotes;
    if (!draft.workingCopy)
      return `I work on the remote itself, which has ${counted(draft.branches.length, 'branch', 'branches')}.`;
    return names.length > 0
      ? `you have ${counted(names.length, 'remote')}: ${joined(names)}`
      : 'there is no remote, so your commits are only on this computer.';
  },
  fetch_head: pseudoRef('FETCH_HEAD'),
  bare_repository: async ({ draft, repository }) =>
    draft.workingCopy
      ? `you have files to edit, so it is not bare. A bare copy would hold only what is in ${repository.location.commonDir}`
      : 'I work on a bare copy of the remote, which is why I cannot see your uncommitted work.',
} satisfies Partial<Record<Topic, Example>>;
