import { createHash } from 'node:crypto';
import { existsSync, readdirSync, renameSync, rmSync } from 'node:fs';
import path from 'node:path';

const SET_ASIDE = /^damaged-(\d+)\.git$/;
export const setAsideName = (): string => `damaged-${Date.now()}.git`;

/** Where one remote's clone and journal are kept. */
export class CloneFolder {
  readonly path: string;
  readonly clone: string;

  /** `url` holds no credentials. */
  constructor(stateDirectory: string, url: string) {
    const name = path
      .basename(url, '.git')
      .replace(/[^\w-]/g, '_')
      .slice(0, 40);
    const hash = createHash('sha256').update(url).digest('hex').slice(0, 12);
    this.path = path.resolve(stateDirectory, 'repositories', `${name}-${hash}`);
    this.clone = path.join(this.path, 'clone.git');
  }

  get hasClone(): boolean {
    return existsSync(this.clone);
  }

  /** Keeps a damaged clone, since it may hold the only copy of what an undo needs. Gives its new name. */
  setCloneAside(): string {
    const name = setAsideName();
    renameSync(this.clone, path.join(this.path, name));
    return name;
  }

  /** The names of the damaged clones that were set aside before that time, newest first. */
  clonesSetAside(before = Infinity): string[] {
    const names = existsSync(this.path) ? readdirSync(this.path) : [];
    return names
      .filter((name) => Number(SET_ASIDE.exec(name)?.[1]) < before)
      .sort()
      .reverse();
  }

  deleteClonesSetAside(before?: number): void {
    for (const name of this.clonesSetAside(before))
      rmSync(path.join(this.path, name), { recursive: true, force: true });
  }
}
