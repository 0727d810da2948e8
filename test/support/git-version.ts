import { execFileSync } from 'node:child_process';

const [major = 0, minor = 0] = execFileSync('git', ['version'], { encoding: 'utf8' }).match(/\d+/g)?.map(Number) ?? [];

/** Whether the git under test is 2.`wanted` or later. */
export const gitHas = (wanted: number) => major > 2 || minor >= wanted;
