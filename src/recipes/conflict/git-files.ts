import { decodeBytes, encodeBytes } from '../../git/bytes.js';
import type { RepoPath } from '../../git/names.js';
import type { Context } from '../../resolvers/context.js';
import type { WorkingCopy } from '../../workspace/view/working-copy.js';

const FOLDERS = ['rebase-merge', 'rebase-apply', 'sequencer'] as RepoPath[];
const FILES = [
  'MERGE_HEAD',
  'MERGE_MSG',
  'MERGE_MODE',
  'MERGE_AUTOSTASH',
  'SQUASH_MSG',
  'AUTO_MERGE',
  'CHERRY_PICK_HEAD',
  'REVERT_HEAD',
  'REBASE_HEAD',
] as RepoPath[];

export const MERGE_RR = 'MERGE_RR' as RepoPath;

/** The files in which git records a paused operation, as the draft has them. Writing them is all it takes to pause one. */
export class GitFiles {
  constructor(
    private readonly context: Context,
    private readonly copy: WorkingCopy,
  ) {}

  /** Trimmed; undefined where there is no such file. */
  async read(name: string): Promise<string | undefined> {
    const path = name as RepoPath;
    const file = (await this.copy.gitFiles.read([path])).get(path);
    if (!file) return undefined;
    await this.copy.saveGitFiles(new Map([[path, file]]));
    return decodeBytes(await this.context.repository.objects.read(file.blob)).trim();
  }

  /** Replaces the record of whatever is paused with this one. With no files, nothing is paused any more. */
  async replace(files: Record<string, string | Buffer> = {}): Promise<void> {
    const { gitFiles, gitDisk } = this.copy;
    const existing = [...FILES, ...FOLDERS.flatMap((folder) => gitDisk.filesUnder(folder)), ...gitFiles.written.keys()];
    // Git leaves an empty MERGE_RR behind after every commit, which is no part of a pause.
    if (await this.read(MERGE_RR)) existing.push(MERGE_RR);
    gitFiles.write(existing.map((path) => [path, null]));
    for (const [name, content] of Object.entries(files)) {
      const blob = this.context.repository.objects.write(
        'blob',
        typeof content === 'string' ? encodeBytes(content && `${content}\n`) : content,
      );
      gitFiles.write([[name as RepoPath, { kind: 'file', blob }]]);
    }
  }
}
