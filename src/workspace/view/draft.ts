import type { NewPullRequest } from '../../forge/forge.js';
import { publicUrl } from '../../git/address.js';
import { type CommitFields, writeCommit } from '../../git/commits.js';
import { Config } from '../../git/config.js';
import { branchRef, isBranch, NOTES, type ObjectId, REMOTES, type RefName, shortName } from '../../git/names.js';
import type { RefList } from '../../git/ref-files.js';
import { type Head, isOnBranch, listRefs, readHead } from '../../git/refs.js';
import { inFull } from '../../git/refspec.js';
import { type PushTarget, THIS_REPOSITORY } from '../../git/remote-urls.js';
import type { Repository } from '../../git/repository.js';
import { exportReflog } from '../../git/saved-reflog.js';
import { type TagFields, writeTag } from '../../git/tags.js';
import type { CommitMaking } from '../../plan/hooks.js';
import type { Plan } from '../../plan/plan.js';
import { HOSTED_REMOTE, type NewCommit, type NewTag } from '../../plan/plan.js';
import {
  type ConfigKey,
  changesIn,
  emptyState,
  remoteRefKey,
  sameValue,
  splitConfigKey,
  splitRemoteRefKey,
  type Transition,
} from '../../plan/state.js';
import { DraftedHooks } from './drafted-hooks.js';
import { PAUSE_MARKERS } from './in-progress.js';
import { type Hosting, type RemoteBranch, Remotes } from './remotes.js';
import { WorkingCopy } from './working-copy.js';

const ANY_REF = 'refs/*';

/**
 * A draft is the repository as a plan would leave it. Recipes read and write it instead of the real one, and later
 * reads see earlier writes, so several recipes chain into one plan. `finish` gives the states before and after.
 */
export class Draft {
  readonly remotes: Remotes;
  /** Null in a hosted clone. */
  readonly workingCopy: WorkingCopy | null;
  /** In a hosted clone this is only the branch being talked about, and no part of the plan. */
  head: Head;
  readonly newCommits: NewCommit[] = [];
  readonly newTags: NewTag[] = [];
  readonly hooks = new DraftedHooks();
  private readonly current: Map<RefName, ObjectId>;
  private readonly unstored = new Set<RefName>();
  private readonly inheritedLogs = new Map<RefName, string>();
  private readonly touched: Transition = { before: emptyState(), after: emptyState() };

  private constructor(
    readonly repository: Repository,
    readonly config: Config,
    private readonly original: RefList,
    readonly originalHead: Head,
    hosting: Hosting | null,
  ) {
    this.head = originalHead;
    this.current = new Map(original.ids);
    this.remotes = new Remotes(original, config, hosting);
    this.workingCopy = hosting ? null : new WorkingCopy(repository, config);
  }

  static async open(repository: Repository, hosting: Hosting | null): Promise<Draft> {
    const [config, refs, head] = await Promise.all([
      Config.read(repository),
      listRefs(repository),
      hosting ? (hosting.defaultBranch ?? branchRef('main')) : readHead(repository),
    ]);
    return new Draft(repository, config, refs, head, hosting);
  }

  get hosted(): boolean {
    return this.workingCopy === null;
  }

  /** Branches, tags and remote-tracking branches. */
  get refs(): ReadonlyMap<RefName, ObjectId> {
    return this.current;
  }

  get originalRefs(): ReadonlyMap<RefName, ObjectId> {
    return this.original.ids;
  }

  get branches(): RefName[] {
    return [...this.current.keys()].filter(isBranch);
  }

  get headCommit(): ObjectId | null {
    return isOnBranch(this.head) ? (this.current.get(this.head) ?? null) : this.head;
  }

  get originalHeadCommit(): ObjectId | null {
    return isOnBranch(this.originalHead) ? (this.original.ids.get(this.originalHead) ?? null) : this.originalHead;
  }

  /** Where a ref is. The plan then relies on it, and goes stale if it moves before approval. */
  tip(ref: RefName): ObjectId | null {
    const id = this.current.get(ref) ?? null;
    if (this.unstored.has(ref)) return id;
    if (!this.touched.before.refs.has(ref) && id === (this.original.ids.get(ref) ?? null)) this.setRef(ref, id);
    return id;
  }

  /** Moves the ref alone: files and index stay as they are. */
  setRef(ref: RefName, id: ObjectId | null): void {
    this.touched.before.refs.set(ref, this.original.ids.get(ref) ?? null);
    this.touched.after.refs.set(ref, id);
    this.show(ref, id);
  }

  async notes(ref: RefName): Promise<ObjectId | null> {
    return this.touched.after.notes.get(ref) ?? (await listRefs(this.repository, [NOTES])).ids.get(ref) ?? null;
  }

  async setNotes(ref: RefName, id: ObjectId | null): Promise<void> {
    if (!this.touched.before.notes.has(ref)) this.touched.before.notes.set(ref, await this.notes(ref));
    this.touched.after.notes.set(ref, id);
  }

  /** The log of a branch, for `setReflog`. */
  async reflog(branch: RefName): Promise<string> {
    return this.inheritedLogs.get(branch) ?? exportReflog(this.repository, branch);
  }

  /** Gives a branch that the draft makes the log of one that it replaces. */
  setReflog(branch: RefName, log: string): void {
    this.inheritedLogs.set(branch, log);
  }

  /** A push, to each of the remote's URLs. `from` is where the remote is known to have the ref, and becomes the lease. */
  setRemoteRef(remote: string, ref: RefName, from: ObjectId | null, to: ObjectId | null): void {
    if (this.hosted || remote === THIS_REPOSITORY) this.setRef(ref, to);
    else for (const { target, lease } of this.remotes.leases(remote, ref, from)) this.setRefAt(target, ref, lease, to);
  }

  /** A push to one URL. */
  setRefAt(target: PushTarget, ref: RefName, from: ObjectId | null, to: ObjectId | null): void {
    const key = remoteRefKey(target, ref);
    if (!this.touched.before.remoteRefs.has(key)) this.touched.before.remoteRefs.set(key, from);
    this.touched.after.remoteRefs.set(key, to);
    // A slot that does not change records each URL of the remote, so that the plan goes stale if one is added.
    for (const other of target.remote ? this.remotes.pushTargets(target.remote) : [])
      for (const { remoteRefs } of [this.touched.before, this.touched.after])
        if (!remoteRefs.has(remoteRefKey(other, ANY_REF))) remoteRefs.set(remoteRefKey(other, ANY_REF), null);
    if (isBranch(ref)) this.show(this.remotes.branch(target.remote ?? target.url, ref).tracking, to);
  }

  /** Shows the refs, HEAD and new commits as a plan that was made earlier leaves them. */
  showResultOf(plan: Plan): void {
    for (const commit of plan.newCommits) this.newCommits.push(commit);
    for (const { key, to } of changesIn(plan, 'refs')) this.setRef(key, to);
    for (const { to } of changesIn(plan, 'head')) this.head = to;
    for (const { key, from, to } of changesIn(plan, 'remoteRefs')) {
      const { target, ref } = splitRemoteRefKey(key);
      if (target) this.setRefAt(target, ref, from, to);
    }
  }

  /** Shows a remote's branch that git keeps no remote-tracking ref for, as though it kept one. */
  learn({ tracking }: RemoteBranch, id: ObjectId): void {
    if (this.current.get(tracking) === this.original.ids.get(tracking)) this.show(tracking, id);
    this.original.ids.set(tracking, id);
    this.unstored.add(tracking);
  }

  /** Rereads the remote-tracking refs after a fetch, in place, as `remotes` shares the list. Drafted pushes stay. */
  async refreshTracking(): Promise<void> {
    const { ids, aliases } = await listRefs(this.repository, [REMOTES]);
    for (const [ref, id] of ids) {
      if (this.current.get(ref) === this.original.ids.get(ref)) this.show(ref, id);
      this.original.ids.set(ref, id);
    }
    for (const [ref, target] of aliases) this.original.aliases.set(ref, target);
  }

  /** Where earlier steps of this draft pushed refs at that URL. */
  pushedTo({ url }: PushTarget): [RefName, ObjectId | null][] {
    return changesIn(this.touched, 'remoteRefs').flatMap(({ key, to }) => {
      const { target, ref } = splitRemoteRefKey(key);
      return target?.url === url ? [[ref, to]] : [];
    });
  }

  setPullRequest({ head, base, ...content }: NewPullRequest, action: 'open' | 'close'): void {
    const key = `${head}:${base}` as const;
    if (!this.touched.before.pullRequests.has(key))
      this.touched.before.pullRequests.set(key, action === 'open' ? null : content);
    this.touched.after.pullRequests.set(key, action === 'open' ? content : null);
  }

  setting(key: ConfigKey): string[] {
    const { scope, name } = splitConfigKey(key);
    return this.touched.after.config.get(key) ?? this.config.all(name, scope);
  }

  setSetting(key: ConfigKey, values: string[]): void {
    if (!this.touched.before.config.has(key)) this.touched.before.config.set(key, this.setting(key));
    this.touched.after.config.set(key, values);
  }

  /** The values of branch.<name>.<key> in any scope, as the draft so far leaves them. */
  branchSetting(branch: RefName, key: string): string[] {
    const name = `branch.${shortName(branch)}.${key}`;
    return this.touched.after.config.get(`local:${name}`) ?? this.config.all(name);
  }

  /** What `git pull` brings into a branch. Its remote may be a URL, a path or this repository. */
  pulledFrom(branch: RefName): RemoteBranch | undefined {
    if (this.hosted) return this.remotes.branch(HOSTED_REMOTE, branch);
    const [remote, ref] = [this.branchSetting(branch, 'remote').at(-1), this.branchSetting(branch, 'merge')[0]];
    return remote && ref ? this.remotes.branch(publicUrl(remote), inFull(ref)) : undefined;
  }

  /** As `pulledFrom`, where that is on a configured remote, and so has a remote-tracking branch. */
  upstream(branch: RefName): RemoteBranch | undefined {
    const upstream = this.pulledFrom(branch);
    return upstream && this.remotes.names.includes(upstream.remote) ? upstream : undefined;
  }

  /** Writes a commit object. At approval it is signed where the user signs, and passed through their hooks. */
  makeCommit(fields: CommitFields, making: CommitMaking = { hooks: [] }): ObjectId {
    const id = writeCommit(this.repository, fields);
    const commit = { ...making, id };
    this.newCommits.push(commit);
    this.hooks.noteMade(commit);
    return id;
  }

  makeTag(fields: TagFields, { signs }: Pick<NewTag, 'signs'>): ObjectId {
    const id = writeTag(this.repository, fields);
    this.newTags.push({ id, signs });
    return id;
  }

  /** The two states, with every object that either needs stored. */
  async finish(): Promise<Transition> {
    const { before, after } = this.touched;
    const copy = this.workingCopy;
    if (copy) {
      [before.index, after.index] = await copy.index.changes((a, b) => sameValue('index', a, b));
      [before.files, after.files] = await copy.files.changes(
        (a, b) => sameValue('files', a, b),
        (files) => copy.disk.underOwnNames(files),
      );
      [before.rerere, after.rerere] = await copy.rerere.changes((a, b) => sameValue('rerere', a, b));
      [before.gitFiles, after.gitFiles] = await copy.gitFiles.changes((a, b) => sameValue('gitFiles', a, b));
      [before.stashes, after.stashes] = await copy.stash.changes((a, b) => sameValue('stashes', a, b));
      // Settling a conflict relies on the paused operation that it belongs to. A stash's conflict has none.
      const settlesConflict =
        before.gitFiles.size === 0 && [...before.index.values()].flat().some(({ stage }) => stage > 0);
      for (const [path, marker] of await copy.gitFiles.original(settlesConflict ? PAUSE_MARKERS : [])) {
        if (marker) for (const state of [before, after]) state.gitFiles.set(path, marker);
      }
      await copy.save(before.files);
      await copy.saveGitFiles(before.gitFiles);
      await this.keepReflogs();
      // Whether a ref's move also moves files depends on HEAD, and what the files mean depends on its commit.
      before.head.set('HEAD', this.originalHead);
      after.head.set('HEAD', this.head);
      const movesFiles = before.index.size + before.files.size > 0 || this.head !== this.originalHead;
      for (const head of [this.originalHead, this.head]) if (movesFiles && isOnBranch(head)) this.tip(head);
    }
    await this.repository.objects.flush();
    return this.touched;
  }

  /** Git deletes a branch's log with the branch, and an undo is to bring back both. */
  private async keepReflogs(): Promise<void> {
    const { before, after } = this.touched;
    for (const { key, from, to } of changesIn(this.touched, 'refs')) {
      if (!isBranch(key) || (from && to)) continue;
      const log = (to ? this.inheritedLogs.get(key) : await exportReflog(this.repository, key)) || null;
      before.reflogs.set(key, to ? null : log);
      after.reflogs.set(key, to ? log : null);
    }
  }

  private show(ref: RefName, id: ObjectId | null): void {
    if (id) this.current.set(ref, id);
    else this.current.delete(ref);
  }
}
