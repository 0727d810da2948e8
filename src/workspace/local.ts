import path from 'node:path';
import type { NetworkOptions } from '../git/network.js';
import { Repository } from '../git/repository.js';
import { requireGit } from '../git/version.js';
import { Journal } from '../journal/journal.js';
import type { Plan } from '../plan/plan.js';
import { type Applied, applyPlan, type Provenance } from './apply/apply.js';
import { recoverInterrupted } from './apply/recover.js';
import type { Site } from './apply/site.js';
import { Draft } from './view/draft.js';
import type { OnProgress, Workspace } from './workspace.js';

/** The user's own checkout. */
export class LocalWorkspace implements Workspace {
  readonly hosted = false;
  readonly journal: Journal;
  readonly worktree: string;

  private constructor(private readonly repository: Repository) {
    const { commonDir, gitDir } = repository.location;
    this.journal = new Journal(path.join(commonDir, 'mulligan'));
    // Relative, so that the journal still fits after the repository is moved or copied.
    this.worktree = path.relative(commonDir, gitDir);
  }

  static async open(directory: string): Promise<LocalWorkspace> {
    const [version, repository] = await Promise.allSettled([requireGit(), Repository.ofCheckout(directory)]);
    if (version.status === 'rejected') throw version.reason;
    if (repository.status === 'rejected') throw repository.reason;
    return new LocalWorkspace(repository.value);
  }

  async catchUp(onProgress: OnProgress): Promise<string[]> {
    this.repository.forgetShallow();
    if (this.journal.operations.withStatus('applying', this.worktree).length === 0) return [];
    return this.journal.exclusively(() => recoverInterrupted(this.site(onProgress)));
  }

  network(onProgress: OnProgress): NetworkOptions {
    return { onProgress };
  }

  draft(): Promise<Draft> {
    return Draft.open(this.repository, null);
  }

  apply(plan: Plan, provenance: Provenance, onProgress: OnProgress): Promise<Applied> {
    return this.journal.exclusively(() => applyPlan(this.site(onProgress), plan, provenance));
  }

  close(): void {
    this.repository.close();
    this.journal.close();
  }

  private site(onProgress: OnProgress): Site {
    return {
      repository: this.repository,
      journal: this.journal,
      hosted: false,
      worktree: this.worktree,
      network: this.network(onProgress),
    };
  }
}
