import type { Signature } from '../git/commits.js';
import type { ConfigScope } from '../git/config.js';
import type { IndexEntry } from '../git/index-file.js';
import type { ObjectId, RefName, RepoPath } from '../git/names.js';
import { type Head, isOnBranch } from '../git/refs.js';
import type { PushTarget } from '../git/remote-urls.js';

/** A file's raw bytes, with no filter applied, or a symbolic link's target. */
export interface FileEntry {
  blob: ObjectId;
  kind: 'file' | 'executable' | 'link';
  /** Kept for a file read from disk, so that a private one comes back private. */
  permissions?: number;
  /** The permissions of each of its parent folders, from the top, should they have to be made again. */
  folderPermissions?: number[];
}

export interface StashEntry {
  id: ObjectId;
  message: string;
  /** Who put it on the list, and when. A new one has none. */
  committer?: Signature;
}

export type RemoteRefKey = `${string}:${RefName}`;
export type PullRequestKey = `${string}:${string}`;
export type ConfigKey = `${ConfigScope}:${string}`;

/** Each part of a state, as [key, value]. One key with its value, such as a ref and its id, is called a slot. */
interface Slots {
  /** In a hosted clone, these are the remote's own refs. */
  refs: [RefName, ObjectId | null];
  remoteRefs: [RemoteRefKey, ObjectId | null];
  head: ['HEAD', Head];
  index: [RepoPath, IndexEntry[]];
  files: [RepoPath, FileEntry | null];
  /** Newest first. */
  stashes: ['stash', StashEntry[]];
  config: [ConfigKey, string[]];
  /** The files in the git folder that record a merge or rebase in progress. */
  gitFiles: [RepoPath, FileEntry | null];
  /** Conflicts and resolutions that git is to remember, as files under rr-cache. An undo does not forget them. */
  rerere: [RepoPath, FileEntry | null];
  /** The refs under refs/notes. */
  notes: [RefName, ObjectId | null];
  /** A branch's reflog, saved when it is deleted and restored when it is made. It never makes a plan stale. */
  reflogs: [RefName, string | null];
  /** Open pull requests, by `head:base`. */
  pullRequests: [PullRequestKey, { title: string; body: string } | null];
}

export type Part = keyof Slots;
/** The parts that are files, each in a folder of its own. */
export const FILE_PARTS = ['files', 'gitFiles', 'rerere'] as const;
export type FilePart = (typeof FILE_PARTS)[number];
export type Key<P extends Part> = Slots[P][0];
export type Value<P extends Part> = Slots[P][1];

/** The part of a repository that a plan touches or relies on, and nothing else. */
export type State = { [P in Part]: Map<Key<P>, Value<P>> };

/** A change, as the states before and after. Both have the same keys; a slot equal in both is only relied on. */
export interface Transition {
  before: State;
  after: State;
}

export interface Change<P extends Part> {
  key: Key<P>;
  from: Value<P>;
  to: Value<P>;
}

const sameList = <T>(a: readonly T[], b: readonly T[], identity: (item: T) => unknown): boolean =>
  JSON.stringify(a.map(identity)) === JSON.stringify(b.map(identity));
const sameFile = (a: FileEntry | null, b: FileEntry | null): boolean => a?.blob === b?.blob && a?.kind === b?.kind;

const SAME: { [P in Part]: (a: Value<P>, b: Value<P>) => boolean } = {
  refs: Object.is,
  remoteRefs: Object.is,
  head: Object.is,
  index: (a, b) => sameList(a, b, (e) => [e.mode, e.id, e.stage, !e.skipWorktree, !e.assumeUnchanged, !e.intentToAdd]),
  files: sameFile,
  stashes: (a, b) => sameList(a, b, (entry) => entry.id),
  config: (a, b) => sameList(a, b, String),
  gitFiles: sameFile,
  rerere: sameFile,
  notes: Object.is,
  reflogs: Object.is,
  pullRequests: (a, b) => !a === !b,
};

export const PARTS = Object.keys(SAME) as Part[];

export function sameValue<P extends Part>(part: P, a: Value<P>, b: Value<P>): boolean {
  return SAME[part](a, b);
}

export function emptyState(): State {
  return Object.fromEntries(PARTS.map((part) => [part, new Map()])) as State;
}

export function changesIn<P extends Part>({ before, after }: Transition, part: P): Change<P>[] {
  const targets: State[P] = after[part];
  const sources: State[P] = before[part];
  return [...sources].flatMap(([key, from]) => {
    const to = targets.get(key);
    return to === undefined || sameValue(part, from, to) ? [] : [{ key, from, to }];
  });
}

export const changesNothing = (transition: Transition): boolean =>
  PARTS.every((part) => changesIn(transition, part).length === 0);

export const invert = ({ before, after }: Transition): Transition => ({ before: after, after: before });

/** One transition from the start of `first` to the end of `second`. */
export function compose(first: Transition, second: Transition): Transition {
  const layered = (under: State, over: State): State =>
    Object.fromEntries(PARTS.map((part) => [part, new Map<string, unknown>([...under[part], ...over[part]])])) as State;
  return { before: layered(second.before, first.before), after: layered(first.after, second.after) };
}

/** Undefined where the plan neither moves nor relies on HEAD's commit. */
export function headCommitIn(state: State): ObjectId | null | undefined {
  const head = state.head.get('HEAD');
  return head && isOnBranch(head) ? state.refs.get(head) : head;
}

// A NUL can be in neither a remote's name nor a URL, and a colon cannot be in a ref's name.
export const remoteRefKey = ({ remote = '', url }: PushTarget, ref: RefName): RemoteRefKey =>
  `${remote}\0${url}:${ref}`;

/** `remote` is the name to show. An operation of release 0.1.0 has only that, and no `target`. */
export function splitRemoteRefKey(key: RemoteRefKey): { remote: string; target?: PushTarget; ref: RefName } {
  const colon = key.lastIndexOf(':');
  const ref = key.slice(colon + 1) as RefName;
  const [remote = '', url] = key.slice(0, colon).split('\0');
  if (url === undefined) return { remote, ref };
  return { remote: remote || url, target: { remote: remote || undefined, url }, ref };
}

export function splitConfigKey(key: ConfigKey): { scope: ConfigScope; name: string } {
  const colon = key.indexOf(':');
  return { scope: key.slice(0, colon) as ConfigScope, name: key.slice(colon + 1) };
}

export function splitPullRequestKey(key: PullRequestKey): { head: string; base: string } {
  const [head = '', base = ''] = key.split(':');
  return { head, base };
}
