import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Database } from '../../src/journal/connection.js';
import { openDatabase } from '../../src/journal/database.js';
import { TEAM_MIGRATIONS, TeamStore } from '../../src/journal/team-store.js';
import { World } from '../support/world.js';

const RELEASED = path.join(import.meta.dirname, 'released-0.1.0');

/** That release dropped a stash, discarded an edit, moved a commit to `kept`, pushed it, and previewed a rename. */
function asReleaseLeftIt() {
  const world = World.create(
    `git init -q -b main; git init -q --bare -b main ../origin.git; git remote add origin ../origin.git
    git fetch -q --update-head-ok '${RELEASED}/repository.bundle' 'refs/*:refs/*'; git reset -q --hard
    git push -q origin origin/main:refs/heads/main kept; git remote set-head origin main
    git branch -q -u origin/main; git branch -q -u origin/kept kept; mkdir .git/mulligan`,
    { start: false },
  );
  const journal = new Database(path.join(world.checkout, '.git/mulligan/journal.sqlite'));
  journal.exec(fs.readFileSync(path.join(RELEASED, 'journal.sql'), 'utf8'));
  const [planId = '', at = 0] = Object.values(
    journal.prepare<[], object>("SELECT id, at FROM plans WHERE status = 'pending'").get() ?? {},
  );
  journal.close();
  vi.useFakeTimers({ toFake: ['Date'], now: at + 60_000 });
  onTestFinished(() => void vi.useRealTimers());
  return { world, planId };
}

test('every operation of the first release can be undone', async () => {
  const { world } = asReleaseLeftIt();
  for (const number of [4, 3, 2, 1]) await world.carryOut(`undo operation ${number}`);
  expect(world.sh('git log -1 --format=%s; git branch --format="%(refname)"')).toBe('Add c\nrefs/heads/main');
  expect(Object.keys(world.snapshot().origin)).toEqual(['refs/heads/main']);
  expect(world.sh('cat a.txt; git show stash:b.txt')).toBe('a\nedit\nb\nstashed');
});

test('a plan that it previewed can be approved', async () => {
  const { world, planId } = asReleaseLeftIt();
  expect((await world.say({ type: 'approve', planId })).kind).toBe('done');
  expect(world.sh('git rev-parse --abbrev-ref saved@{upstream}')).toBe('origin/kept');
});

test('its conversation goes on: a follow-up changes the request that was waiting', async () => {
  const bot = await asReleaseLeftIt().world.bot();
  const reply = await bot.handle({ conversation: 'terminal', input: { type: 'text', text: 'call it parked instead' } });
  expect(reply.plan?.commands).toEqual(['git branch -m kept parked']);
});

test.each([
  [{ name: 'undo_commits', count: 1, changes: 'unstaged' }, 'git reset HEAD~1'],
  [{ name: 'delete_branch', names: ['kept'] }, 'git branch -d kept'],
  [{ name: 'untrack_file', files: ['*.txt'], except: ['a.txt'] }, '-- b.txt'],
  [{ name: 'config', setting: { key: 'name', value: 'Dana' } }, 'user.name Dana'],
])('a choice that it stored can be taken: %j', async (intent, command) => {
  const { world } = asReleaseLeftIt();
  new Database(path.join(world.checkout, '.git/mulligan/journal.sqlite'))
    .exec(`INSERT INTO choices VALUES ('k1', ${Date.now()}, '${JSON.stringify({ steps: [intent], decisions: {} })}')`)
    .close();
  const { plan } = await world.preview({ type: 'choose', choiceId: 'k1' });
  expect(plan.commands.join('\n').replace('-D', '-d')).toContain(command);
});

test("a server's threads and buttons of that release are kept", () => {
  const { stateDirectory } = World.create('', { start: false });
  openDatabase(path.join(stateDirectory, 'team.sqlite'), TEAM_MIGRATIONS.slice(0, 2))
    .exec(`INSERT INTO handles VALUES ('p1', ${Date.now()}, 'shop', 'slack:C1:1', 'C1:2', NULL)`)
    .close();
  const store = new TeamStore(stateDirectory, 90);
  onTestFinished(() => store.close());
  expect([store.handle('p1')?.message, store.outbox.threadsWaiting()]).toEqual(['C1:2', []]);
});
