import type { RepoPath } from './names.js';
import type { Repository } from './repository.js';

/** The files that an ignore rule matches, among those git does or does not track. A nested repository ends in a slash. */
export async function ignoredPaths(repository: Repository, among: 'tracked' | 'untracked'): Promise<RepoPath[]> {
  const which = among === 'tracked' ? '--cached' : '--others';
  return (await repository.records(['ls-files', '-z', which, '--ignored', '--exclude-standard'])) as RepoPath[];
}
