import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Repository } from '../../src/git/repository.js';
import { branchesHeldElsewhere } from '../../src/git/worktrees.js';
import { World } from '../support/world.js';

const LINKED = 'git worktree add -q -b cart ../cart';
const PAUSE = '(cd ../cart; git rebase -q --exec false HEAD~ 2>/dev/null) || true';

async function heldFrom(folder: string, script: string) {
  const world = World.create(`${LINKED}; ${script}`);
  const root = fs.realpathSync(world.root);
  const repository = await Repository.ofCheckout(path.join(root, folder));
  onTestFinished(() => repository.close());
  return [...(await branchesHeldElsewhere(repository))].map(([ref, at]) => `${ref} in ${at.replace(root, '')}`);
}

test.each([
  ['checked out', 'true'],
  ['being rebased', PAUSE],
])('a branch that is %s is held against other worktrees alone', async (_, script) => {
  expect(await heldFrom('checkout', script)).toEqual(['refs/heads/cart in /cart']);
  expect(await heldFrom('cart', script)).toEqual(['refs/heads/main in /checkout']);
});

test('a worktree that was moved by hand does not take its old place for another', async () => {
  expect(await heldFrom('moved', 'mv ../cart ../moved')).toEqual(['refs/heads/main in /checkout']);
});

test('a relative record of a worktree is given as its folder', async () => {
  const script = `${PAUSE}; echo ../../../../cart/.git >.git/worktrees/cart/gitdir`;
  expect(await heldFrom('checkout', script)).toEqual(['refs/heads/cart in /cart']);
});
