import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { devNull } from 'node:os';
import path from 'node:path';
import { type Address, parseAddress } from '../git/address.js';
import type { RefName } from '../git/names.js';
import { cloneBare, fetchRemote, listRemote, type NetworkOptions } from '../git/network.js';
import { NEVER_PROMPT } from '../git/probe.js';
import { Repository } from '../git/repository.js';
import { Journal } from '../journal/journal.js';
import { HOSTED_REMOTE, type Plan } from '../plan/plan.js';
import { type Applied, applyPlan, type Provenance } from './apply/apply.js';
import { recoverInterrupted } from './apply/recover.js';
import type { Site } from './apply/site.js';
import { Draft } from './view/draft.js';
import type { OnProgress, Workspace } from './workspace.js';

export interface HostedOptions {
  url: string;
  stateDirectory: string;
  /** Globs of branches that must not be rewritten, besides the default branch. */
  protectedBranches?: readonly string[];
  /** Nobody is at a terminal, so git must fail where it would prompt. */
  unattended?: boolean;
}

const CLONE_SETTINGS = ['core.logAllRefUpdates=always', `core.hooksPath=${devNull}`, 'fetch.writeCommitGraph=true'];
const MIRROR = ['+refs/heads/*:refs/heads/*', '+refs/tags/*:refs/tags/*'];

/** A bare clone that mirrors a remote's branches and tags. The remote is the truth. */
export class HostedWorkspace implements Workspace {
  readonly hosted = true;
  readonly worktree = '';
  readonly journal: Journal;
  private readonly address: Address;
  private readonly clone: string;
  private repository: Repository | null = null;
  private defaultBranch: RefName | null = null;

  constructor(private readonly options: HostedOptions) {
    this.address = parseAddress(options.url);
    const folder = path.resolve(options.stateDirectory, 'repositories', folderName(this.address.url));
    this.journal = new Journal(folder);
    this.clone = path.join(folder, 'clone.git');
  }

  catchUp(onProgress: OnProgress): Promise<string[]> {
    return this.journal.exclusively(async () => {
      const site = await this.site(onProgress);
      const notices = await recoverInterrupted(site);
      await this.fetch(site);
      return notices;
    });
  }

  network(onProgress: OnProgress): NetworkOptions {
    return {
      onProgress,
      env: { ...this.address.env, ...(this.options.unattended ? NEVER_PROMPT : {}) },
    };
  }

  async draft(): Promise<Draft | null> {
    if (!existsSync(this.clone)) return null;
    return Draft.open(await this.opened(), {
      defaultBranch: this.defaultBranch,
      protectedBranches: this.options.protectedBranches ?? [],
    });
  }

  apply(plan: Plan, provenance: Provenance, onProgress: OnProgress): Promise<Applied> {
    return this.journal.exclusively(async () => applyPlan(await this.site(onProgress), plan, provenance));
  }

  close(): void {
    this.repository?.close();
    this.journal.close();
  }

  private async site(onProgress: OnProgress): Promise<Site> {
    const network = this.network(onProgress);
    if (!existsSync(this.clone)) await this.makeClone(network);
    return { repository: await this.opened(), journal: this.journal, hosted: true, worktree: this.worktree, network };
  }

  private async opened(): Promise<Repository> {
    this.repository ??= await Repository.ofBareClone(this.clone, {
      GIT_WORK_TREE: undefined,
      GIT_INDEX_FILE: undefined,
    });
    return this.repository;
  }

  private async makeClone(network: NetworkOptions): Promise<void> {
    // Renamed once whole, so that an interrupted clone is never taken for a finished one.
    const partial = `${this.clone}.partial`;
    rmSync(partial, { recursive: true, force: true });
    mkdirSync(partial, { mode: 0o700 });
    await cloneBare(this.address.url, partial, CLONE_SETTINGS, network);
    renameSync(partial, this.clone);
  }

  private async fetch({ repository, network }: Site): Promise<void> {
    await fetchRemote(repository, HOSTED_REMOTE, {
      ...network,
      flags: ['--prune', '--no-tags', '--no-write-fetch-head'],
      refspecs: MIRROR,
    });
    this.defaultBranch = (await listRemote(repository, HOSTED_REMOTE, ['HEAD'], { env: network.env })).defaultBranch;
  }
}

function folderName(url: string): string {
  const name = path
    .basename(url, '.git')
    .replace(/[^\w-]/g, '_')
    .slice(0, 40);
  return `${name}-${createHash('sha256').update(url).digest('hex').slice(0, 12)}`;
}
