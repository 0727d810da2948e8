import fs from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { CommitTest } from '../../src/resolvers/context.js';
import { ask, World } from '../support/world.js';

/** The fault is older than both branches, and only the release has its fix. */
const FIXED_ON_RELEASE = `git tag v0; save fault.txt 'Bring the fault'; git switch -qc release; git rm -q fault.txt; git commit -qm 'Fix it'
  git tag v1; git switch -q main; save a.txt 'Innocent'`;

const byFiles: CommitTest = async (folder) =>
  fs.existsSync(`${folder}/untestable`) ? 'skip' : fs.existsSync(`${folder}/fault.txt`) ? 'bad' : 'good';

test('a bad merge base ends the search, which can go on below it', async () => {
  const world = World.create(FIXED_ON_RELEASE);
  expect((await world.say(ask('bisect', { good: 'v1' }))).text).toMatch(/merge base[\s\S]*Try \w+ "Bring the fault"/);
  await world.restart();
  const verdict = await world.say('bad');
  expect(verdict.text).toMatch(/merge base \w+ "Bring the fault" is bad already.*fixed between there and \w+ "Fix it"/);
  expect(verdict.text).not.toMatch('Innocent');
  await world.say('Search below the merge base');
  expect((await world.say('v0')).text).toMatch(/first bad commit is \w+ "Bring the fault"/);
});

test('a skipped merge base leaves a doubt', async () => {
  const world = World.create(FIXED_ON_RELEASE);
  await world.say(ask('bisect', { good: 'v1' }));
  expect((await world.say('skip')).text).toMatch(
    /"Innocent"[\s\S]*"Bring the fault" was skipped, so the fault may be older/,
  );
});

test('a good commit that is named later has its merge base tried too', async () => {
  const world = World.create(`${FIXED_ON_RELEASE}; save b.txt More; save c.txt Most`);
  await world.say(ask('bisect', { good: 'v0' }));
  expect((await world.say(ask('bisect', { step: 'good', commit: 'v1' }))).text).toMatch(
    /merge base[\s\S]*Try \w+ "Bring the fault"/,
  );
});

interface Node {
  back: number[];
  isUntestable: boolean;
}

/** A tag c0, c1 and so on for each. The fault is in all that descend from `broken`, unless they descend from `fixed`. */
function history(shape: readonly Node[], broken: number, fixed: number) {
  const ancestors: Set<number>[] = [];
  const verdicts: string[] = [];
  const stream = shape.map(({ back, isUntestable }, i) => {
    const parents = i === 0 ? [] : [...new Set(back.map((n) => Math.max(i - 1 - n, 0)))];
    const below = new Set([i, ...parents.flatMap((parent) => [...(ancestors[parent] ?? [])])]);
    ancestors.push(below);
    const isBad = below.has(broken) && !below.has(fixed);
    verdicts.push(isUntestable ? 'skip' : isBad ? 'bad' : 'good');
    const files = [...(isBad ? ['fault.txt'] : []), ...(isUntestable ? ['untestable'] : [])];
    return [
      `commit refs/tags/c${i}\nmark :${i + 1}\ncommitter A <a@example.com> ${1_500_000_000 + i} +0000\ndata <<END\nc${i}\nEND`,
      ...parents.map((parent, n) => `${n === 0 ? 'from' : 'merge'} :${parent + 1}`),
      'deleteall',
      ...files.map((file) => `M 644 inline ${file}\ndata 0`),
    ].join('\n');
  });
  return {
    ancestors,
    verdicts,
    script: `git init -q; git fast-import --quiet <<'STREAM'\n${stream.join('\n')}\nSTREAM\n`,
  };
}

/** The outcome, in a form that git's words and ours both come down to. */
function outcomeOf(text: string, subjectOf: (id: string) => string) {
  const [, base] = /merge base ([0-9a-f]{7,})(?: "\w+")? is '?bad/.exec(text) ?? [];
  const [, ours, gits] = /first bad commit is ([0-9a-f]{7,})|(\w+) is the first '?bad'? commit/.exec(text) ?? [];
  const culprit = ours ?? gits;
  if (base) return { kind: 'bad base', commits: [subjectOf(base)] };
  if (culprit) return { kind: 'found', commits: [subjectOf(culprit)] };
  const listed = /any of(?: these)?:\n((?:\W*[0-9a-f]{7,}.*\n)+)/.exec(`${text}\n`)?.[1] ?? '';
  return { kind: 'unsure', commits: (listed.match(/[0-9a-f]{7,}/g) ?? []).map(subjectOf).sort() };
}

test('on generated histories, the dialogue and a test command end as git bisect run does', async () => {
  const node = fc.record({
    back: fc.oneof({ weight: 3, arbitrary: fc.tuple(fc.nat(2)) }, fc.tuple(fc.nat(1), fc.nat(4))),
    isUntestable: fc.nat(6).map((n) => n === 0),
  });
  const place = fc.nat(99);
  const seen = new Set<string>();
  const property = fc.asyncProperty(
    fc.array(node, { minLength: 8, maxLength: 16 }),
    fc.record({
      broken: fc.integer({ min: 1, max: 6 }),
      fixed: place,
      goods: fc.array(place, { minLength: 1, maxLength: 2 }),
    }),
    async (shape, picks) => {
      const { broken } = picks;
      const { ancestors, verdicts, script } = history(shape, broken, broken + 1 + (picks.fixed % 6));
      const bad = verdicts.lastIndexOf('bad');
      const candidates = verdicts.flatMap((verdict, i) => (verdict === 'good' && !ancestors[i]?.has(bad) ? i : []));
      fc.pre(bad > 0 && candidates.length > 0);
      const goods = [...new Set(picks.goods.map((at) => `c${candidates[at % candidates.length]}`))];
      const world = World.create(`${script}git switch -qc main c${bad}`, { start: false });
      const subjectOf = (id: string) => world.sh(`git log -1 --format=%s ${id}`);
      const byGit = (from: string[]) =>
        world.sh(`(git bisect start c${bad} ${from.join(' ')} >../start; cat ../start; grep -q 'is the first' ../start ||
          git bisect run sh -c 'test -e untestable && exit 125; test ! -e fault.txt') 2>&1 || true; git bisect reset >/dev/null 2>&1`);
      const compare = (ours: string, gits: string) => {
        const [got, wanted] = [outcomeOf(ours, subjectOf), outcomeOf(gits, subjectOf)];
        seen.add(wanted.kind);
        expect(wanted.commits, gits).not.toEqual([]);
        // Among skipped commits, git picks the next at random, so it may end on another bad one above them.
        const testable = ({ kind, commits }: typeof got) =>
          kind === 'unsure' ? commits.includes(`c${broken}`) : commits;
        expect([got.kind, testable(got)], `${ours}\n${gits}`).toEqual([wanted.kind, testable(wanted)]);
        if (got.kind === 'found') expect(/was skipped/.test(ours), ours).toBe(/must be skipped/.test(gits));
      };

      const [first = '', second] = goods;
      compare((await world.say({ type: 'bisect', good: first, test: byFiles })).text, byGit([first]));
      let reply = await world.say(ask('bisect', { bad: `c${bad}`, good: first }));
      const given = second && reply.kind === 'question' ? goods : [first];
      if (given.length > 1) reply = await world.say(ask('bisect', { step: 'good', commit: second }));
      while (reply.kind === 'question')
        reply = await world.say(verdicts[Number(/Try \w+ "c(\d+)"/.exec(reply.text)?.[1])] ?? 'stop');
      compare(reply.text, byGit(given));
      await world.restart();
    },
  );
  await fc.assert(property, {
    seed: 1,
    numRuns: Number(process.env.PROPERTY_RUNS ?? 24),
    unbiased: true,
    endOnFailure: true,
  });
  expect([...seen].sort()).toEqual(['bad base', 'found', 'unsure']);
}, 240_000);
