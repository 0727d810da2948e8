import type { RefSelection } from '../specs/kinds.js';
import { compact } from '../text/compact.js';
import type { Details } from './intent.js';
import type { Translations } from './translation.js';

const start = ({ at, commits }: Details) => ({ at: at ?? commits?.[0] });

/** Release 0.1.0 also noted the remote in "locally, but not on origin". */
const remoteIn = ({ where, remote }: Details) => (where === 'local' ? undefined : remote);

const refsIn = ({ except, all }: Details, names: string[] | undefined): RefSelection | undefined =>
  compact({ names, except }) ?? (all ? {} : undefined);

export const REFS_TRANSLATIONS: Translations = {
  create_branch: start,
  // Release 0.1.0 could read one place in two ways, as in "checkout pr-42".
  switch_branch: ({ pullRequest, at, branch }) => ({
    at: pullRequest ? undefined : at,
    branch: pullRequest || at ? undefined : branch,
  }),
  rename_branch: (details) => ({ remote: remoteIn(details) }),
  delete_branch: (details) => ({
    branches: refsIn(details, details.names ?? (details.branch ? [details.branch] : undefined)),
    remote: remoteIn(details),
  }),
  create_tag: (details) => ({
    ...start(details),
    where: details.where === 'remote' ? 'both' : details.where,
    remote: remoteIn(details),
  }),
  delete_tag: (details) => ({ tags: refsIn(details, details.names), remote: remoteIn(details) }),
};
