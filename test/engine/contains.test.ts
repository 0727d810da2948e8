import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { refsContaining } from '../../src/git/contains.js';
import type { ObjectId } from '../../src/git/names.js';
import { listRefs } from '../../src/git/refs.js';
import { Repository } from '../../src/git/repository.js';
import { danglingBlobs, unreachableObjects } from '../../src/git/unreachable.js';
import { World } from '../support/world.js';

const DAY = 86_400;
const START = 1_500_000_000;

interface Node {
  parents: number[];
  time: number;
  ref?: string;
}

/** Imports the commits, and gives their ids. */
function imported(world: World, nodes: readonly Node[]) {
  const stream = nodes.map(({ parents, time, ref }, i) =>
    [
      'reset refs/scratch',
      'commit refs/scratch',
      `mark :${i + 1}`,
      `committer A <a@example.com> ${time} +0000`,
      `data <<END\n${i}\nEND`,
      ...parents.map((parent, n) => `${n === 0 ? 'from' : 'merge'} :${parent + 1}`),
      ...(ref ? [`reset refs/${ref}`, `from :${i + 1}`] : []),
      `get-mark :${i + 1}\n`,
    ].join('\n'),
  );
  const ids = execFileSync('git', ['fast-import', '--quiet', '--force'], {
    cwd: world.checkout,
    input: stream.join(''),
  });
  return ids.toString().trim().split('\n') as ObjectId[];
}

async function open(world: World) {
  const repository = await Repository.ofCheckout(world.checkout);
  onTestFinished(() => repository.close());
  const compare = async (commits: ObjectId[]) => {
    const ours = await refsContaining(repository, (await listRefs(repository)).ids, commits);
    const gits = world.sh(
      `git for-each-ref --format='%(refname)' ${commits.map((id) => `--contains=${id}`).join(' ')} refs/heads refs/tags 2>/dev/null`,
    );
    expect(ours.join('\n')).toBe(gits);
    return ours;
  };
  return { repository, compare };
}

const ODD_TAGS = `git config advice.nestedTag false; git tag blob $(echo text | git hash-object -w --stdin)
  git tag -am Blob blob-note blob; git tag tree $(git mktree </dev/null); git tag -am Tree tree-note tree`;

test('the refs that contain a commit are those that git names, whatever the dates', async () => {
  const world = World.create(`git init -q; ${ODD_TAGS}`, { start: false });
  const { compare } = await open(world);
  const node = fc.record({
    back: fc.array(fc.nat(5), { maxLength: 3 }),
    skew: fc.constantFrom(0, 0, 0, -1, -400 * DAY, 400 * DAY),
    isNamed: fc.boolean(),
  });
  const sought = fc.array(fc.nat(99), { minLength: 1, maxLength: 3 });
  let held = 0;
  const property = fc.asyncProperty(
    fc.array(node, { minLength: 4, maxLength: 30 }),
    sought,
    fc.boolean(),
    async (shape, places, isPacked) => {
      const ids = imported(
        world,
        shape.map(({ back, skew, isNamed }, i) => ({
          parents: [...new Set(back.map((n) => i - 1 - n).filter((n) => n >= 0))],
          time: START + i + skew,
          ref: isNamed ? `${i % 2 ? 'heads' : 'tags'}/n${i}` : undefined,
        })),
      );
      world.sh(`git tag -fam Note note ${ids.at(-1)}; git tag -fam Inner nested ${ids.at(-2)}; git tag -fam Outer nested nested
      ${isPacked ? 'git pack-refs --all' : ''}`);
      held += (await compare(places.map((at) => ids[at % ids.length] as ObjectId))).length;
    },
  );
  await fc.assert(property, { seed: 1, numRuns: Number(process.env.PROPERTY_RUNS ?? 40), unbiased: true });
  // Without those tags, and with few refs, the walk is done in memory.
  world.sh("git for-each-ref --format='delete %(refname)' | git update-ref --stdin");
  await fc.assert(property, { seed: 2, numRuns: Number(process.env.PROPERTY_RUNS ?? 40), unbiased: true });
  expect(held).toBeGreaterThan(100);
});

test('in a long history, backdated commits are followed and the old tags are not walked', async () => {
  const world = World.create(`git init -q; ${ODD_TAGS}`, { start: false });
  const LENGTH = 12_000;
  const nodes: Node[] = Array.from({ length: LENGTH }, (_, i) => ({
    parents: i === 0 ? [] : [i - 1],
    time: START + i * 3600,
    ref: i === LENGTH - 1 ? 'heads/main' : i % 500 === 0 ? `tags/v${i}` : undefined,
  }));
  const branch = (ref: string, times: number[]) => {
    for (const [i, time] of times.entries())
      nodes.push({
        parents: [i === 0 ? LENGTH - 3 : nodes.length - 1],
        time,
        ref: i + 1 === times.length ? ref : undefined,
      });
  };
  const now = START + LENGTH * 3600;
  branch('heads/rebased-with-old-dates', Array(50).fill(now - 30 * DAY));
  branch('tags/from-a-dead-clock', [1, 2, 3]);
  branch('heads/sound-above-and-below', [...Array(30).fill(now), 1, 2, now]);
  const ids = imported(world, nodes);
  const { repository, compare } = await open(world);
  const lines = repository.lines.bind(repository);
  let walked = 0;
  repository.lines = async (...args) => {
    const rows = await lines(...args);
    walked += rows.length;
    return rows;
  };
  expect(await compare([ids[LENGTH - 5] as ObjectId])).toHaveLength(4);
  expect(walked).toBeLessThan(LENGTH / 4);
  await compare([ids[6000] as ObjectId]);
});

test.each([
  ['loose', ''],
  ['packed', 'git repack -qa'],
  [
    'damaged',
    'git branch broken $(git commit-tree -m Broken HEAD^{tree}); rm -f .git/objects/$(git rev-parse broken | sed s,..,\\&/,)',
  ],
])('what no ref reaches is what fsck finds: %s', async (_, then) => {
  const world =
    World.create(`git tag -am Gone gone; git tag -d gone; git tag -am Inner inner; git tag -am Outer outer inner 2>/dev/null; git tag -d inner
    save a.txt Lost; git reset -q --hard HEAD~; echo wip >>README.md; git stash -q; git stash drop -q
    echo kept >>README.md; git stash -q; echo first >b.txt; git add b.txt; echo second >b.txt; git add b.txt
    git worktree add -q ../second; (cd ../second; echo there >c.txt; git add c.txt; git switch -q --detach; save d.txt Detached); ${then}`);
  const { repository } = await open(world);
  const fsck = (flags: string, type: string) =>
    world.sh(`git fsck --connectivity-only ${flags} 2>/dev/null | sed -n 's/^[a-z]* ${type} //p' | sort`).split('\n');
  const { commits, tags } = await unreachableObjects(repository);
  expect([commits.sort(), tags]).toEqual(['commit', 'tag'].map((type) => fsck('--unreachable --no-reflogs', type)));
  expect((await danglingBlobs(repository)).map(({ id }) => id)).toEqual([
    world.sh('echo first | git hash-object --stdin'),
  ]);
});

test('deleting one of many tags warns only where its commits are on nothing else', async () => {
  const world = World.create(`git switch -q --detach; save side.txt Aside; git tag aside; git switch -q main
    for n in $(seq 12); do save log.txt "Step $n"; git tag v$n; done`);
  expect((await world.preview('delete the tag aside')).text).toMatch('1 commit will be on no branch');
  expect((await world.preview('delete the tag v2')).text).not.toMatch('on no branch');
});
