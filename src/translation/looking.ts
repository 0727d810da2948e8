import { byRevision, type Point } from '../specs/kinds.js';
import type { Args } from '../specs/specs.js';
import { compact } from '../text/compact.js';
import type { Details } from './intent.js';
import { commitsIn } from './selections.js';
import type { Translations } from './translation.js';

export const LOOKING_TRANSLATIONS: Translations = {
  log: ({ all, range, unpushed, count, mine, author, since, until, where, remote, target }) => ({
    allBranches: all,
    commits: compact({ range, unpushed, count, mine, author, since, until }),
    ...(where === 'remote' ? { incoming: true, remote, target: undefined } : { remote: undefined, target }),
  }),
  diff: (details) => ({
    commits: undefined,
    remote: undefined,
    ...(details.pullRequest ? {} : comparisonIn(details)),
  }),
  show_commit: (details) => (details.at && !details.commits ? { commits: { named: [details.at] } } : {}),
  blame: ({ at, commits, lines }) => ({ at: at ?? commits?.[0], firstLine: lines?.from, lastLine: lines?.to }),
  list_branches: ({ where, remote, all, tags, merged, target, commits }) => ({
    where: where ?? (all && !remote && !tags ? 'both' : undefined),
    remote: where === 'local' ? undefined : remote,
    target: merged === undefined ? undefined : target,
    commit: commits?.[0],
  }),
  bisect: ({ bisect, at, since }) => {
    const { step, good, bad, commit } = bisect ?? {};
    if (step && step !== 'start') return { step, commit: good ?? bad ?? commit };
    return { step, good: good ?? at ?? (since ? { by: 'time', at: since } : undefined), bad };
  },
};

function comparisonIn(details: Details): Args<'diff'> {
  const { branch, target, count, range, unpushed, remote, where } = details;
  const named = sidesIn(details);
  const [from, to] = named;
  if (named.length > 2) return { commits: { named } };
  if (to) return { from, to };
  if (from && branch && target) return { from, mergeBase: true };
  if (!from && (count || range)) return { commits: commitsIn(details) };
  const withRemote = { remote, upstream: (where === 'remote' && !remote) || undefined };
  return !from && unpushed ? { remote, upstream: true, mergeBase: true } : { from, ...withRemote };
}

/** Release 0.1.0 put the sides of a comparison in whichever detail their wording suggested. */
function sidesIn({ commits, range, target, source, since, at }: Details): Point[] {
  const other = target ?? source;
  if (commits) return commits;
  if (range && !range.inclusive) return range.to ? [range.from, range.to] : [range.from];
  if (other) return [byRevision(other)];
  if (since) return [{ by: 'time', at: since }];
  return at ? [at] : [];
}
