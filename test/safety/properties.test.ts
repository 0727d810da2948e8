import fc from 'fast-check';
import { expect, test } from 'vitest';
import { lexiconWords } from '../../src/language/lexicon.js';
import { DIRTY, DIVERGED } from '../support/situations.js';
import { World } from '../support/world.js';
import { inWords, picker, requests } from './properties-requests.js';
import { setups } from './properties-setups.js';
import { User } from './properties-user.js';

// Each repository has its own seed, so PROPERTY_SEED=N PROPERTY_RUNS=1 repeats one. PROPERTY_SHRINK=1 also shrinks it.
// PROPERTY_SEQUENCES is the number of sequences tried on copies of each. PROPERTY_VERBOSE=1 prints those that pass too.
const FIRST_SEED = Number(process.env.PROPERTY_SEED ?? 1);
const SEEDS = Array.from({ length: Number(process.env.PROPERTY_RUNS ?? 25) }, (_, run) => FIRST_SEED + run);
const SEQUENCES = Number(process.env.PROPERTY_SEQUENCES ?? 1);
const SHRINKS = Boolean(process.env.PROPERTY_SHRINK);
// Neither file exists here, and looking for each would start another process.
const FSCK = '-c core.commitGraph=false -c core.multiPackIndex=false fsck --no-dangling';

const oneInTen = fc.nat(9).map((drawn) => drawn === 0);
const sequence = fc.record({
  hosted: oneInTen,
  steps: fc.array(requests, { minLength: 1, maxLength: 4 }),
  saves: fc.array(fc.nat(9999), { minLength: 31, maxLength: 31 }),
});

const sequences = fc.asyncProperty(
  setups,
  fc.array(sequence, { minLength: SEQUENCES, maxLength: SEQUENCES }),
  async (setup, drawn) => {
    const original = World.create(setup);
    for (const { hosted, steps, saves } of drawn) {
      const world = original.twin();
      if (hosted) world.sh('git push -qf --all origin');
      const user = new User(world, hosted, picker(saves));
      try {
        for (const { wording, dice } of steps) {
          const pick = picker(dice);
          await user.request(inWords(wording, user.now, pick), pick);
        }
        await user.undoEverything();
        expect(user.look(), 'after undoing everything').toEqual(user.start);
        await user.redo();
        world.sh(`git ${FSCK}; git -C ../origin.git ${FSCK}`);
        if (process.env.PROPERTY_VERBOSE) console.log(user.transcript.join('\n'));
      } catch (error) {
        const where = hosted ? 'hosted, after pushing every branch' : 'in the checkout';
        if (error instanceof Error)
          error.message += `\n\nSetup:\n${setup}\n\nRequests (${where}):\n${user.transcript.join('\n')}\n`;
        throw error;
      }
      await world.restart();
    }
  },
);

test.each(SEEDS)(
  'in repository %i, requests land as previewed and as their commands do, a late save survives, and undo restores the start',
  async (seed) => {
    const { failed, errorInstance } = await fc.check(sequences, {
      seed,
      numRuns: 1,
      unbiased: true,
      endOnFailure: !SHRINKS,
    });
    if (failed) throw errorInstance;
  },
  SHRINKS || SEQUENCES > 1 ? 0 : undefined,
);

test(
  'any text gets a reply, and without approval changes nothing',
  async () => {
    const world = World.create(`${DIVERGED}; ${DIRTY}`);
    const before = world.snapshot();
    const pieces = [...lexiconWords(), ...'the my " 0 2 999999 HEAD~2 a..b -m --x= main topic form.js * ..'.split(' ')];
    const wordy = fc.array(fc.constantFrom(...pieces), { maxLength: 6 }).map((words) => words.join(' '));
    const texts = fc.oneof(
      fc.string({ unit: 'binary' }),
      wordy,
      wordy.map((text) => `git ${text}`),
    );
    await fc.assert(
      fc.asyncProperty(texts, async (text) => {
        const reply = await world.say(text);
        expect(reply.text.trim()).not.toBe('');
        expect(reply.text).not.toContain('did not expect');
        if (reply.plan) await world.say({ type: 'cancel', planId: reply.plan.id });
      }),
      { seed: FIRST_SEED, numRuns: SEEDS.length * 2, endOnFailure: !SHRINKS },
    );
    expect(world.snapshot()).toEqual(before);
  },
  SEEDS.length * 5000,
);
