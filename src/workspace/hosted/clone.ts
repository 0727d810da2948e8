import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { devNull } from 'node:os';
import path from 'node:path';
import { fullDamageCheck, quickDamageCheck } from '../../git/damage.js';
import { cloneBare } from '../../git/network.js';
import { runGit } from '../../git/process.js';
import { Repository } from '../../git/repository.js';
import type { NetworkOptions } from '../../git/transfer.js';
import type { Journal } from '../../journal/journal.js';
import { joined } from '../../text/phrases.js';
import type { Notices } from '../apply/locked-workspace.js';
import type { CloneFolder } from './clone-folder.js';
import { salvagePins } from './salvage.js';

const CLONE_SETTINGS = ['core.logAllRefUpdates=always', `core.hooksPath=${devNull}`, 'fetch.writeCommitGraph=true'];
/** After a full check that finds no damage, the next waits this many times as long as that one took. */
const CHECK_PAUSE_FACTOR = 10;

const openBare = (gitDir: string): Promise<Repository> =>
  Repository.ofBareClone(gitDir, { GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined });

/** A hosted workspace's bare clone: made when it is missing, and set aside when it is damaged. */
export class Clone {
  private repository: Repository | undefined;
  private empty: Promise<Repository> | undefined;
  private nextFullCheckAt = 0;
  private cause: string | undefined;

  constructor(
    readonly folder: CloneFolder,
    private readonly url: string,
    private readonly journal: Journal,
    private readonly notices: Notices,
  ) {}

  async open(): Promise<Repository> {
    this.repository ??= await openBare(this.folder.clone);
    return this.repository;
  }

  /** A repository with nothing in it, for a reply that must not depend on the clone. */
  openEmpty(): Promise<Repository> {
    const gitDir = path.join(this.folder.path, 'empty.git');
    if (!existsSync(gitDir)) {
      this.empty = undefined;
      mkdirSync(gitDir);
    }
    const place = { directory: gitDir, env: { GIT_DIR: gitDir, GIT_WORK_TREE: undefined } };
    this.empty ??= runGit(place, ['init', '--bare', '--quiet', '--template=']).then(() => openBare(gitDir));
    this.empty.catch(() => {
      this.empty = undefined;
    });
    return this.empty;
  }

  async makeIfMissing(network: NetworkOptions): Promise<void> {
    if (this.folder.hasClone) return;
    this.close();
    // Renamed once whole, so that an interrupted clone is never taken for a finished one.
    const partial = `${this.folder.clone}.partial`;
    rmSync(partial, { recursive: true, force: true });
    mkdirSync(partial, { mode: 0o700 });
    await cloneBare(this.url, partial, CLONE_SETTINGS, network);
    const repository = await openBare(partial);
    const lost = await salvagePins(
      { repository, journal: this.journal, network },
      this.folder.clonesSetAside(),
    ).finally(() => repository.objects.close());
    renameSync(partial, this.folder.clone);
    if (!this.journal.remoteMoves.lastSnapshot()) return;
    const cause = this.cause ?? 'My clone of this repository was missing.';
    this.cause = undefined;
    this.notices.set('clone', `${cause}\nI have made a new one. The remote was not touched, and ${lostUndos(lost)}`);
  }

  /** True if the clone was damaged. A `thorough` check reads every object, so it is skipped if one has just passed. */
  async setAsideIfDamaged({ thorough, signal }: { thorough: boolean; signal: AbortSignal }): Promise<boolean> {
    if (!this.folder.hasClone) return false;
    const began = performance.now();
    const readsAll = thorough && began >= this.nextFullCheckAt;
    const damage = await (readsAll ? fullDamageCheck(this.folder.clone, signal) : quickDamageCheck(this.folder.clone));
    if (readsAll && !damage) this.nextFullCheckAt = began + (performance.now() - began) * CHECK_PAUSE_FACTOR;
    if (!damage) return false;
    this.close();
    const name = this.folder.setCloneAside();
    this.cause = `My clone of this repository was damaged, so I set it aside as ${name}`;
    this.notices.set('clone', this.cause);
    return true;
  }

  /** Damaged clones may hold what other undos need, so they are deleted only when all operations are forgotten. */
  forgetThoseSetAside(isAll: boolean): void {
    if (isAll) this.folder.deleteClonesSetAside();
    else if (this.folder.clonesSetAside().length > 0)
      this.notices.set(
        'clone',
        'A damaged clone that I set aside may still hold a copy. Forgetting all my operations deletes that too.',
      );
  }

  close(): void {
    this.repository?.close();
    this.repository = undefined;
  }
}

/** The end of a sentence that says which operations can no longer be undone. */
export function lostUndos(operations: readonly number[]): string {
  if (operations.length === 0) return 'no undo was lost.';
  const numbers = joined(operations.map(String), 20);
  return `operation${operations.length > 1 ? 's' : ''} ${numbers} can no longer be undone: the commits went with the old clone.`;
}
