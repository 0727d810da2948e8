import { forgeFor } from '../../forge/connect.js';
import type { Forge } from '../../forge/forge.js';
import type { Address } from '../../git/address.js';
import { parseAddress } from '../../git/address.js';
import type { RefName } from '../../git/names.js';
import type { RemoteListing } from '../../git/network.js';
import { fetchRemote, listRemote } from '../../git/network.js';
import { NEVER_PROMPT } from '../../git/probe.js';
import type { Environment } from '../../git/process.js';
import { readHead, writeHead } from '../../git/refs.js';
import type { Repository } from '../../git/repository.js';
import type { NetworkOptions } from '../../git/transfer.js';
import { Unreachable, USUAL_STALL_MS } from '../../git/transfer.js';
import { Journal } from '../../journal/journal.js';
import type { Plan } from '../../plan/plan.js';
import { HOSTED_REMOTE } from '../../plan/plan.js';
import { Problem } from '../../text/problem.js';
import type { Applied, RequestedBy } from '../apply/apply.js';
import { applyPlan } from '../apply/apply.js';
import { forgetExpired, isDueForExpiry } from '../apply/forget.js';
import type { LockedWorkspace, Notices } from '../apply/locked-workspace.js';
import { finishLateArrivals, recoverInterrupted } from '../apply/recover.js';
import { lastSeen, recordMoves } from '../recorder.js';
import { removeStaleLocks } from '../stale-locks.js';
import { Draft } from '../view/draft.js';
import type { Freshness, OnProgress, Workspace, WorkspaceOptions } from '../workspace.js';
import { Clone } from './clone.js';
import { CloneFolder } from './clone-folder.js';

export interface HostedOptions {
  url: string;
  stateDirectory: string;
  /** Globs of branches that must not be rewritten, besides the default branch. */
  protectedBranches?: readonly string[];
  /** Nobody is at a terminal, so git must fail where it would prompt. */
  unattended?: boolean;
  /** Where unattended, how long a transfer may make no progress. By default MULLIGAN_STALL_SECONDS, or 30 seconds. */
  stallMs?: number;
}

const DAY_MS = 86_400_000;
const TIDY_EVERY_MS = 3_600_000;
const MIRROR = ['+refs/heads/*:refs/heads/*', '+refs/tags/*:refs/tags/*'];

/** A bare clone that mirrors a remote's branches and tags. The remote is the truth. */
export class HostedWorkspace implements Workspace {
  readonly hosted = true;
  readonly worktree = '';
  readonly journal: Journal;
  readonly notices: Notices = new Map();
  private readonly address: Address;
  private readonly clone: Clone;
  private readonly host: Forge | undefined;
  private readonly reading = new AbortController();
  /** Renewed for each message, as an App's token expires. */
  private credentials: Environment = {};
  /** Undefined until the remote or the clone has been asked. */
  private defaultBranch: RefName | null | undefined;
  private tidiedAt = 0;
  /** Whether the remote answered `ls-remote` during the last fetch, even if the fetch itself failed. */
  private remoteAnswers = false;
  private lastFetch: { beganAt: number; failure?: Unreachable } = { beganAt: 0 };

  constructor(private readonly options: HostedOptions & WorkspaceOptions) {
    this.address = parseAddress(options.url);
    this.host = forgeFor(this.address.url, options.variables);
    const folder = new CloneFolder(options.stateDirectory, this.address.url);
    this.journal = new Journal(folder.path);
    this.clone = new Clone(folder, this.address.url, this.journal, this.notices);
  }

  catchUp(onProgress: OnProgress, wanted?: Freshness): Promise<void> {
    return this.journal.exclusively(async () => {
      const { beganAt, failure } = this.lastFetch;
      const isRecent = wanted !== undefined && beganAt > wanted.since;
      if (isRecent && failure) throw failure;
      const fetches = !isRecent || wanted.isApproval || !this.clone.folder.hasClone;
      const began = performance.now();
      try {
        await this.bringUpToDate(await this.signedIn(onProgress), fetches);
        if (fetches) this.lastFetch = { beganAt: began };
      } catch (error) {
        if (error instanceof Unreachable) this.lastFetch = { beganAt: began, failure: error };
        throw error;
      }
    });
  }

  setAsideIfDamaged(): Promise<boolean> {
    return this.journal.exclusively(() =>
      this.clone.setAsideIfDamaged({ thorough: true, signal: this.reading.signal }),
    );
  }

  stopFetching(): void {
    this.reading.abort(new Unreachable('I am shutting down, so I dropped my fetch.', 'Ask again once I am back.'));
  }

  network(onProgress: OnProgress): NetworkOptions {
    const { unattended, stallMs = USUAL_STALL_MS } = this.options;
    return {
      onProgress,
      env: { ...this.credentials, ...(unattended ? NEVER_PROMPT : {}) },
      stallMs: unattended ? stallMs : undefined,
      signal: this.reading.signal,
      outage: {},
    };
  }

  forge(): Forge | undefined {
    return this.host;
  }

  async draft(): Promise<Draft | null> {
    if (!this.clone.folder.hasClone) return null;
    const repository = await this.clone.open();
    this.defaultBranch ??= await this.rememberedDefault(repository);
    return Draft.open(repository, {
      defaultBranch: this.defaultBranch,
      protectedBranches: this.options.protectedBranches ?? [],
    });
  }

  async emptyDraft(): Promise<Draft> {
    return Draft.open(await this.clone.openEmpty(), { defaultBranch: null, protectedBranches: [] });
  }

  apply(plan: Plan, requestedBy: RequestedBy, onProgress: OnProgress): Promise<Applied> {
    return this.journal.exclusively(async () => {
      const workspace = await this.locked(this.network(onProgress));
      const applied = await applyPlan(workspace, plan, requestedBy);
      if (plan.forgets) this.clone.forgetThoseSetAside(plan.forgets === 'all');
      // The push has happened, and the next fetch would record it just as well.
      await recordMoves(workspace).catch(() => {});
      return applied;
    });
  }

  close(): void {
    this.clone.close();
    this.journal.close();
  }

  private async signedIn(onProgress: OnProgress): Promise<NetworkOptions> {
    try {
      // Credentials in the URL itself were given for this very remote, so they win.
      const hasOwn = Object.keys(this.address.env).length > 0;
      this.credentials = hasOwn ? this.address.env : ((await this.host?.gitEnvironment()) ?? {});
    } catch (error) {
      throw error instanceof Problem ? new Unreachable(error.reason, error.nextStep) : error;
    }
    return this.network(onProgress);
  }

  private async locked(network: NetworkOptions): Promise<LockedWorkspace> {
    const { journal, notices, worktree, host: forge } = this;
    const repository = await this.clone.open();
    removeStaleLocks(this.clone.folder.clone);
    return { repository, journal, notices, hosted: true, worktree, network, forge };
  }

  private async bringUpToDate(network: NetworkOptions, fetches: boolean, mayRepair = true): Promise<void> {
    const { keepDays } = this.options;
    await this.clone.makeIfMissing(network);
    try {
      const workspace = await this.locked(network);
      await recoverInterrupted(workspace);
      if (isDueForExpiry(workspace, keepDays)) await forgetExpired(workspace, keepDays);
      if (fetches) await this.fetch(workspace);
    } catch (error) {
      // A damaged clone can look like an unreachable remote, so check the clone, fully unless the remote is down.
      const isRemotesFault = error instanceof Unreachable && (!this.remoteAnswers || network.outage?.problem);
      const check = { thorough: !isRemotesFault && !network.signal?.aborted, signal: this.reading.signal };
      if (!mayRepair || !(await this.clone.setAsideIfDamaged(check))) throw error;
      await this.bringUpToDate(network, true, false);
    }
  }

  private async fetch(workspace: LockedWorkspace): Promise<void> {
    const { repository, network } = workspace;
    const [fetched, listed] = await Promise.allSettled([
      fetchRemote(repository, HOSTED_REMOTE, {
        ...network,
        flags: ['--prune', '--no-tags', '--no-write-fetch-head'],
        refspecs: MIRROR,
      }),
      // Run alongside the fetch only when unattended, or both could prompt for a password at once.
      this.options.unattended ? this.listHead(workspace) : undefined,
    ]);
    this.remoteAnswers = listed.status === 'fulfilled' && listed.value !== undefined;
    if (fetched.status === 'rejected') throw fetched.reason;
    await finishLateArrivals(workspace);
    await recordMoves(workspace);
    const head = (listed.status === 'fulfilled' && listed.value) || (await this.listHead(workspace));
    if (head.defaultBranch && head.defaultBranch !== (await readHead(repository)))
      await writeHead(repository, head.defaultBranch, 'mulligan: follow the remote');
    this.defaultBranch = head.defaultBranch ?? (await this.rememberedDefault(repository));
    // Run `git gc` only now that every tip which the remote lost is pinned.
    if (Date.now() - this.tidiedAt >= TIDY_EVERY_MS) await this.tidy(repository);
  }

  /** The default branch from the clone's HEAD, for when the remote is unreachable or has just lost that branch. */
  private async rememberedDefault(repository: Repository): Promise<RefName | null> {
    const head = (await readHead(repository)) as RefName;
    return lastSeen(this.journal).has(head) || this.journal.remoteMoves.of(head).length > 0 ? head : null;
  }

  private async tidy(repository: Repository): Promise<void> {
    this.tidiedAt = Date.now();
    this.clone.folder.deleteClonesSetAside(Date.now() - this.options.keepDays * DAY_MS);
    const { env, signal } = this.network(undefined);
    await repository.run(['-c', 'gc.autoDetach=false', 'gc', '--auto', '--quiet'], { accept: 'any', env, signal });
  }

  private listHead({ repository, network }: LockedWorkspace): Promise<RemoteListing> {
    return listRemote(repository, HOSTED_REMOTE, ['HEAD'], { ...network, onProgress: undefined });
  }
}
