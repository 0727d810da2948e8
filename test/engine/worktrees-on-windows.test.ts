// Windows is imitated: its path rules are Node's own, and its files and git's answers are written out here.
import path from 'node:path';
import { beforeEach, expect, test, vi } from 'vitest';
import type { Repository } from '../../src/git/repository.js';

const files = new Map<string, string>();
const keyOf = (file: string) => path.win32.normalize(file).toLowerCase();
vi.doMock('node:path', () => ({ default: path.win32 }));
vi.doMock('node:fs', () => ({
  existsSync: (file: string) => [...files.keys()].some((key) => `${key}\\`.startsWith(`${keyOf(file)}\\`)),
  readFileSync: (file: string) => files.get(keyOf(file)),
  readdirSync: () => ['cart', 'fix'],
}));
const { branchesHeldElsewhere } = await import('../../src/git/worktrees.js');

const COMMON = 'C:/Work/shop/.git';
const write = (file: string, line: string) => files.set(keyOf(`${COMMON}/${file}`), `${line}\n`);
beforeEach(() => {
  files.clear();
  for (const name of ['cart', 'fix']) write(`worktrees/${name}/gitdir`, `C:/Work/${name}/.git`);
});

async function heldFrom(root: string, gitDir: string, rebasing: string[] = []) {
  for (const name of rebasing) write(`worktrees/${name}/rebase-merge/head-name`, `refs/heads/${name}`);
  const rows = ['shop', 'cart', 'fix'].flatMap((name) => [
    `worktree C:/Work/${name}`,
    rebasing.includes(name) ? 'detached' : `branch refs/heads/${name}`,
  ]);
  const repository = { location: { root, gitDir, commonDir: COMMON }, records: async () => rows };
  const held = await branchesHeldElsewhere(repository as unknown as Repository);
  return [...held].map(([branch, folder]) => `${branch.slice('refs/heads/'.length)} in ${folder}`);
}

const OTHERS = ['shop in C:/Work/shop', 'fix in C:/Work/fix'];

test("a linked worktree's own rebase does not hold its branch against it", async () => {
  expect(await heldFrom('C:/Work/cart', `${COMMON}/worktrees/cart`, ['cart', 'fix'])).toEqual(OTHERS);
});

test.each(['c:/work/CART', 'C:\\Work\\cart\\', 'S:/cart'])('a linked worktree knows itself as %s', async (root) => {
  expect(await heldFrom(root, `${COMMON}/worktrees/cart`)).toEqual(OTHERS);
});

test('the main worktree knows itself, and where a relative record leads', async () => {
  write('worktrees/fix/gitdir', '../../../../fix/.git');
  expect(await heldFrom('c:/work/shop', 'c:/work/shop/.git', ['fix'])).toEqual([
    'cart in C:/Work/cart',
    'fix in C:/Work/fix',
  ]);
});
