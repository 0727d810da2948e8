import { execFileSync } from 'node:child_process';

const [major = 0, minor = 0] = execFileSync('git', ['version'], { encoding: 'utf8' }).match(/\d+/g)?.map(Number) ?? [];

/** Whether the git under test is 2.`wanted` or later. */
export const gitHas = (wanted: number) => major > 2 || minor >= wanted;

export const USES_REFTABLE = process.env.TEST_REF_FORMAT === 'reftable';

/** The file that locks a branch, from the git folder. */
export const lockOf = (branch: string) => (USES_REFTABLE ? 'reftable/tables.list.lock' : `refs/heads/${branch}.lock`);

export const NO_REFLOG = USES_REFTABLE ? 'git reflog drop --all' : 'rm -r .git/logs';
