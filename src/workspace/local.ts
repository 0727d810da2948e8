import { statSync } from 'node:fs';
import path from 'node:path';
import { forgeFor } from '../forge/connect.js';
import type { Forge } from '../forge/forge.js';
import { Config } from '../git/config.js';
import type { NetworkOptions } from '../git/network.js';
import { Repository } from '../git/repository.js';
import { requireGit } from '../git/version.js';
import { Journal } from '../journal/journal.js';
import type { Readers } from '../journal/privacy.js';
import type { Plan } from '../plan/plan.js';
import { type Applied, applyPlan, type Provenance } from './apply/apply.js';
import { forgetExpired, isDueForExpiry } from './apply/forget.js';
import { recoverInterrupted } from './apply/recover.js';
import type { Notices, Site } from './apply/site.js';
import { Draft } from './view/draft.js';
import type { OnProgress, Workspace, WorkspaceOptions } from './workspace.js';

/** The user's own checkout. */
export class LocalWorkspace implements Workspace {
  readonly hosted = false;
  readonly worktree: string;
  readonly notices: Notices = new Map();

  private knownForge: { url: string; forge: Forge | undefined } | undefined;

  private constructor(
    private readonly repository: Repository,
    readonly journal: Journal,
    private readonly options: WorkspaceOptions,
  ) {
    const { commonDir, gitDir } = repository.location;
    // Relative, so that the journal still fits after the repository is moved or copied.
    this.worktree = path.relative(commonDir, gitDir);
  }

  static async open(directory: string, options: WorkspaceOptions): Promise<LocalWorkspace> {
    const [version, repository] = await Promise.allSettled([requireGit(), Repository.ofCheckout(directory)]);
    if (version.status === 'rejected') throw version.reason;
    if (repository.status === 'rejected') throw repository.reason;
    const folder = path.join(repository.value.location.commonDir, 'mulligan');
    return new LocalWorkspace(repository.value, new Journal(folder, await readersOf(repository.value)), options);
  }

  async catchUp(onProgress: OnProgress): Promise<void> {
    this.repository.forgetShallow();
    const { keepDays } = this.options;
    const isInterrupted = this.journal.operations.withStatus('applying', this.worktree).length > 0;
    if (!isInterrupted && !isDueForExpiry(this, keepDays)) return;
    const forge = this.forge(await this.draft());
    return this.journal.exclusively(async () => {
      const site = this.site(onProgress, forge);
      await recoverInterrupted(site);
      await forgetExpired(site, keepDays);
    });
  }

  /** Only the API uses that credential here: git pushes with the user's own. */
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

  async apply(plan: Plan, provenance: Provenance, onProgress: OnProgress): Promise<Applied> {
    const forge = plan.before.pullRequests.size > 0 ? this.forge(await this.draft()) : undefined;
    return this.journal.exclusively(() => applyPlan(this.site(onProgress, forge), plan, provenance));
  }

  close(): void {
    this.repository.close();
    this.journal.close();
  }

  private site(onProgress: OnProgress, forge: Forge | undefined): Site {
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

/** People who share a repository must share its journal too, or one could overrun another's unfinished operation. */
async function readersOf(repository: Repository): Promise<Readers> {
  const GROUP_WRITES = 0o020;
  if (!(statSync(repository.location.commonDir).mode & GROUP_WRITES)) return 'owner';
  const shared = (await Config.read(repository)).get('core.sharedrepository') ?? '';
  return /^(group|all|world|everybody|true|yes|on|0*[12]|0?[67][67][0-7])$/i.test(shared) ? 'group' : 'owner';
}
