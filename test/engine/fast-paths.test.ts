import fs from 'node:fs';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { messageBytes, writeCommit } from '../../src/git/commits.js';
import { Config } from '../../src/git/config.js';
import { convertedPaths } from '../../src/git/filters.js';
import { askForCommits, listCommits } from '../../src/git/history.js';
import { readIndex, trackedPaths, trackedUnder, writeIndex } from '../../src/git/index-file.js';
import { refsFromFiles } from '../../src/git/ref-files.js';
import { askForRefs, listRefs, peeledTags, readHead } from '../../src/git/refs.js';
import { Repository } from '../../src/git/repository.js';
import { shortWalk } from '../../src/git/short-walk.js';
import { USES_REFTABLE } from '../support/git-version.js';
import { World } from '../support/world.js';

async function open(script = '') {
  const world = World.create(script);
  const repository = await Repository.ofCheckout(world.checkout);
  onTestFinished(() => repository.close());
  return { world, repository };
}

test('a walk without git lists what git lists, in its order', async () => {
  const { repository } = await open();
  const place = fc.nat(99);
  // Many commits share a date, and a few are older than their parents.
  const commit = fc.record({ back: fc.array(fc.nat(3), { maxLength: 2 }), step: fc.constantFrom(0, 0, 1, 1, 5, -2) });
  const walk = fc.record({
    from: fc.array(place, { minLength: 1, maxLength: 2 }),
    not: fc.array(place, { minLength: 1, maxLength: 3 }),
    oldestFirst: fc.boolean(),
    firstParent: fc.constantFrom(false, false, true),
    limit: fc.option(fc.integer({ min: 1, max: 3 }), { nil: undefined, freq: 2 }),
  });
  let listed = 0;
  const property = fc.asyncProperty(fc.array(commit, { minLength: 3, maxLength: 25 }), walk, async (shape, asked) => {
    const ids = [];
    let time = 1000;
    for (const { back, step } of shape) {
      time += step;
      const who = { name: 'A', email: 'a@example.com', time, zone: '+0000' };
      const parents = [...new Set([0, ...back].slice(back.length > 0 ? 1 : 0).flatMap((n) => ids.at(-1 - n) ?? []))];
      const fields = { tree: repository.objects.emptyTree, parents, author: who, committer: who };
      ids.push(writeCommit(repository, { ...fields, message: messageBytes(`${ids.length}`) }));
    }
    const [from, not] = [asked.from, asked.not].map((places) => places.map((at) => ids[at % ids.length]));
    if ((await shortWalk(repository, from, not))?.length) listed += 1;
    const options = { ...asked, from, not };
    expect(await listCommits(repository, options)).toEqual(await askForCommits(repository, options));
  });
  await fc.assert(property, { seed: 1, numRuns: Number(process.env.PROPERTY_RUNS ?? 200), unbiased: true });
  expect(listed).toBeGreaterThan(50);
});

// Only refs in files are read without git.
test.skipIf(USES_REFTABLE).each([
  ['loose', true, 'git branch a/b; git branch a-b HEAD~; git branch v1.x; git tag -am One v1'],
  [
    'packed, then moved',
    true,
    'git branch a; git branch b; git pack-refs --all; git branch -f a HEAD~; git branch -D b',
  ],
  ['being written', false, 'touch .git/refs/heads/main.lock'],
  ['damaged', false, 'echo nonsense >.git/refs/heads/bad; : >.git/refs/heads/empty'],
  ['aliases of nothing', false, 'git symbolic-ref refs/heads/alias refs/heads/gone'],
  ['links', false, 'ln -s main .git/refs/heads/link'],
  ['not ASCII', false, 'git branch größe'],
])('refs that are %s are read as git reads them', async (_, withoutGit, script) => {
  const { repository } = await open(script);
  const prefixes = ['refs/heads', 'refs/tags', 'refs/remotes/'];
  const [own, gits] = [await listRefs(repository, prefixes), await askForRefs(repository, prefixes)];
  expect([[...own.ids], [...own.aliases]]).toEqual([[...gits.ids], [...gits.aliases]]);
  expect(refsFromFiles(repository.location, prefixes) !== undefined).toBe(withoutGit);
});

test('a tag leads to its commit, packed or not, through other tags too', async () => {
  const { world, repository } = await open(
    'git tag -am One one; git tag light; git tag -am Two two one; git pack-refs --all; git tag -am Three three two',
  );
  const ids = [...(await listRefs(repository, ['refs/tags'])).ids.values()];
  expect([...(await peeledTags(repository, ids)).values()]).toEqual(Array(4).fill(world.sh('git rev-parse HEAD')));
});

test('HEAD is followed through a chain of names', async () => {
  const { repository } = await open(
    'git symbolic-ref refs/heads/alias refs/heads/main; git symbolic-ref HEAD refs/heads/alias',
  );
  expect(await readHead(repository)).toBe('refs/heads/main');
});

test('any path is found in the index, and only that one', async () => {
  const { repository } = await open('git read-tree --empty');
  const name = fc.constantFrom('a', 'a.b', 'a-', 'a0', 'ab', 'a\tb', 'a\nb', 'é', '\udcff', '😀');
  const path = fc.array(name, { minLength: 1, maxLength: 3 }).map((parts) => parts.join('/'));
  const entry = { mode: '100644', id: repository.objects.write('blob', Buffer.from('x')), stage: 0 };
  const property = fc.asyncProperty(fc.array(path), fc.array(path), async (added, asked) => {
    await writeIndex(repository, new Map(added.map((file) => [file, [entry]])));
    const all = await repository.records(['ls-files', '-z']);
    expect(await trackedPaths(repository)).toEqual(all);
    for (const file of [...asked, ...added]) {
      expect((await readIndex(repository, [file])).get(file)).toEqual(all.includes(file) ? [entry] : []);
      expect(await trackedUnder(repository, [file])).toEqual(all.filter((other) => other.startsWith(`${file}/`)));
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 25 });
});

test('a setting is seen as soon as it changes, wherever it is kept', async () => {
  const { world, repository } = await open();
  const seen = async () => (await Config.read(repository)).get('test.key');
  onTestFinished(() => void vi.unstubAllEnvs());
  vi.stubEnv('XDG_CONFIG_HOME', world.root);
  expect([await seen(), await seen()]).toEqual([undefined, undefined]);
  world.sh('mkdir ../git; git config -f ../git/config test.key user');
  expect(await seen()).toBe('user');
  world.sh('git config test.key mine; git config include.path ../../later');
  expect([await seen(), await seen()]).toEqual(['mine', 'mine']);
  fs.writeFileSync(`${world.root}/later`, '[test]\nkey = included\n');
  expect(await seen()).toBe('included');
});

test.each([
  ['a folder above', "echo '* text' >.gitattributes"],
  ['the index alone', "echo '* text' >src/.gitattributes; git add src; rm src/.gitattributes"],
  ['the git folder', "echo '* text' >.git/info/attributes"],
  ['a file named in the config', "echo '* text' >../rules; git config core.attributesFile ../rules"],
])('attributes in %s are not overlooked', async (_, script) => {
  const { world, repository } = await open();
  const converted = async () => [...(await convertedPaths(repository, await Config.read(repository), ['src/main.js']))];
  expect(await converted()).toEqual([]);
  world.sh(script);
  expect(await converted()).toEqual(['src/main.js']);
});
