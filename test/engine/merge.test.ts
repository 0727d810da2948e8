import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { decodeBytes, encodeBytes } from '../../src/git/bytes.js';
import { mergeTrees, mergeTreesWithGit } from '../../src/git/merge.js';
import { Repository } from '../../src/git/repository.js';
import { editTree, MODE } from '../../src/git/trees.js';
import { World } from '../support/world.js';

const PATHS = ['a', 'b', 'a.c', 'a/x', 'd/x', 'd/y', 'd/e/x', 'd/e/y', 'f/x', 'f/y', 'g/x'];
const file = fc.record({ path: fc.constantFrom(...PATHS), content: fc.option(fc.nat(5), { freq: 3 }) });

test('merging without git gives what git gives', async () => {
  const repository = await Repository.ofCheckout(World.create('git init -q', { start: false }).checkout);
  onTestFinished(() => repository.close());
  const { objects } = repository;
  const edited = async (start, files) => {
    let tree = start;
    for (const { path, content } of files) {
      // Few contents among many paths make for renames.
      const entry =
        content === null
          ? null
          : { mode: MODE.file, id: objects.write('blob', Buffer.from(`${content}\n`.repeat(30))) };
      tree = await editTree(objects, tree, new Map([[path, entry]]));
    }
    return tree;
  };
  let withoutGit = 0;
  const property = fc.asyncProperty(
    fc.array(file, { minLength: 4 }),
    fc.array(file, { maxLength: 3 }),
    fc.array(file, { maxLength: 3 }),
    async (start, left, right) => {
      const base = await edited(objects.emptyTree, start);
      const trees = { base, ours: await edited(base, left), theirs: await edited(base, right) };
      const ours = await mergeTrees(repository, trees);
      if (ours.markers) return;
      withoutGit += 1;
      expect(await mergeTreesWithGit(repository, trees)).toMatchObject({ clean: true, tree: ours.tree });
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 200 });
  expect(withoutGit).toBeGreaterThan(60);
});

test('any bytes survive being held as a string', () => {
  const roundTrip = fc.property(fc.uint8Array(), (bytes) => {
    expect(encodeBytes(JSON.parse(JSON.stringify(decodeBytes(Buffer.from(bytes)))))).toEqual(Buffer.from(bytes));
  });
  fc.assert(roundTrip, { seed: 1, numRuns: 2000 });
});
