import path from 'node:path';
import { forgeFor } from '../forge/connect.js';
import type { Forge } from '../forge/forge.js';
import { Repository } from '../git/repository.js';
import type { NetworkOptions } from '../git/transfer.js';
import { requireGit } from '../git/version.js';
import type { Journal } from '../journal/journal.js';
import type { Plan } from '../plan/plan.js';
import type { Refusal } from '../text/problem.js';
import { type Applied, applyPlan, type RequestedBy } from './apply/apply.js';
import { forgetExpired, isDueForExpiry } from './apply/forget.js';
import type { LockedWorkspace, Notices } from './apply/locked-workspace.js';
import { recoverInterrupted } from './apply/recover.js';
import { runReportingHooks } from './apply/reporting-hooks.js';
import { type LocalJournal, openLocalJournal } from './local-journal.js';
import { Draft } from './view/draft.js';
import type { OnProgress, Workspace, WorkspaceOptions } from './workspace.js';

const DAY_MS = 86_400_000;

/** The user's own checkout. */
export class LocalWorkspace implements Workspace {
  readonly hosted = false;
  readonly journal: Journal;
  readonly readOnly: Refusal | undefined;
  readonly worktree: string;
  readonly notices: Notices = new Map();

  private knownForge: { url: string; forge: Forge | undefined } | undefined;

  private constructor(
    private readonly repository: Repository,
    { journal, readOnly }: LocalJournal,
    private readonly options: WorkspaceOptions,
  ) {
    const { commonDir, gitDir } = repository.location;
    this.journal = journal;
    this.readOnly = readOnly;
    // Relative, so that the journal still fits after the repository is moved or copied.
    this.worktree = path.relative(commonDir, gitDir);
    if (readOnly) this.noteLimitsOfReading();
  }

  static async open(
    directory: string,
    options: WorkspaceOptions & { stateDirectory: string },
  ): Promise<LocalWorkspace> {
    const [version, repository] = await Promise.allSettled([requireGit(), Repository.ofCheckout(directory)]);
    if (version.status === 'rejected') throw version.reason;
    if (repository.status === 'rejected') throw repository.reason;
    return new LocalWorkspace(
      repository.value,
      await openLocalJournal(repository.value, options.stateDirectory),
      options,
    );
  }

  async catchUp(onProgress: OnProgress): Promise<void> {
    this.repository.forgetShallow();
    const { keepDays } = this.options;
    if (this.readOnly) return this.journal.conversations.eraseBefore(Date.now() - keepDays * DAY_MS);
    const isInterrupted = this.journal.operations.withStatus('applying', this.worktree).length > 0;
    if (!isInterrupted && !isDueForExpiry(this, keepDays)) return;
    const forge = this.forge(await this.draft());
    return this.journal.exclusively(async () => {
      const workspace = this.locked(onProgress, forge);
      await recoverInterrupted(workspace);
      await forgetExpired(workspace, keepDays);
    });
  }

  /** The GitHub credential is only for API calls here: git pushes with the user's own. */
  forge({ config, remotes }: Draft): Forge | undefined {
    const url = config.get(`remote.${remotes.usual}.url`) ?? '';
    if (this.knownForge?.url !== url)
      this.knownForge = { url, forge: url ? forgeFor(url, this.options.variables) : undefined };
    return this.knownForge.forge;
  }

  network(onProgress: OnProgress): NetworkOptions {
    return { onProgress };
  }

  draft(): Promise<Draft> {
    return Draft.open(this.repository, null);
  }

  async apply(plan: Plan, requestedBy: RequestedBy, onProgress: OnProgress): Promise<Applied> {
    if (this.readOnly) throw this.readOnly;
    const forge = plan.before.pullRequests.size > 0 ? this.forge(await this.draft()) : undefined;
    const applied = await this.journal.exclusively(() => applyPlan(this.locked(onProgress, forge), plan, requestedBy));
    // Outside the lock: such a hook may install packages for minutes, or ask Mulligan something itself.
    return { ...applied, hookReports: await runReportingHooks(this.repository, applied.plan) };
  }

  close(): void {
    this.repository.close();
    this.journal.close();
  }

  private noteLimitsOfReading(): void {
    const { journal, notices } = this;
    if (journal.isUnreadable)
      notices.set('journal', 'I cannot read my journal here, so I know nothing of my earlier operations.');
    for (const { number } of journal.operations.withStatus('applying', this.worktree))
      notices.set(number, `Operation ${number} is unfinished, and I cannot settle it without write access.`);
  }

  private locked(onProgress: OnProgress, forge: Forge | undefined): LockedWorkspace {
    return {
      forge,
      repository: this.repository,
      journal: this.journal,
      notices: this.notices,
      hosted: false,
      worktree: this.worktree,
      network: this.network(onProgress),
    };
  }
}
