import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Input } from '../../src/index.js';
import { lexiconWords } from '../../src/language/lexicon.js';
import { BY_HAND } from '../../src/recipes/conflict/settle.js';
import { DIRTY, DIVERGED } from '../support/situations.js';
import { World } from '../support/world.js';
import { EDIT_AND_CONTINUE, hasConflicts, inWords, type Pick, picker, requests } from './properties-requests.js';
import { setups } from './properties-setups.js';

// Each sequence has its own seed, so PROPERTY_SEED=N PROPERTY_RUNS=1 repeats one. PROPERTY_SHRINK=1 also shrinks it.
// PROPERTY_VERBOSE=1 prints the conversations that pass too.
const FIRST_SEED = Number(process.env.PROPERTY_SEED ?? 1);
const SEEDS = Array.from({ length: Number(process.env.PROPERTY_RUNS ?? 25) }, (_, run) => FIRST_SEED + run);
const SHRINKS = Boolean(process.env.PROPERTY_SHRINK);
const MOST_ANSWERS = 5;

type Reply = Awaited<ReturnType<World['say']>>;

/** Talks to the bot, and holds every reply to the properties. */
class User {
  readonly transcript: string[] = [];
  private readonly applied: string[] = [];
  private hasEdited = false;
  start;
  now;

  constructor(private readonly world: World) {
    this.start = world.snapshot();
    this.now = this.start;
  }

  async request(words: string, pick: Pick) {
    if (words === EDIT_AND_CONTINUE && hasConflicts(this.now)) this.editConflicts();
    let reply = await this.say(words);
    for (let answers = 0; answers < MOST_ANSWERS && ['question', 'refusal'].includes(reply.kind); answers++) {
      const byHand = reply.choices.filter(({ label }) => label === BY_HAND);
      const choice = pick([...reply.choices, ...byHand]);
      if (!choice && reply.kind === 'refusal') break;
      const asked = reply.text;
      reply = await this.say(choice ? { type: 'choose', choiceId: choice.id } : 'rescue', choice?.label);
      if (choice) expect(reply.text, 'a choice leads on').not.toBe(asked);
    }
    expect(this.world.snapshot(), 'before any approval').toEqual(this.now);
    // The undo of a push to the protected branch is a revert, which restores no ids.
    const pushesMain = reply.plan?.refs.some(({ remote, name }) => remote && name === 'refs/heads/main');
    if (reply.kind === 'plan' && !pushesMain) this.applied.push(await this.approve(reply));
    else if (reply.kind === 'plan' || reply.kind === 'question') await this.say('cancel');
  }

  async undoEverything() {
    for (const planId of this.applied.toReversed()) {
      let reply = await this.say({ type: 'undo', planId });
      const overwrite = reply.choices.find(({ label }) => label.startsWith('Put them back too'));
      if (overwrite && this.hasEdited)
        reply = await this.say({ type: 'choose', choiceId: overwrite.id }, overwrite.label);
      // The two halves of a paused operation are undone together.
      if (reply.text.includes('has been undone already')) continue;
      if (reply.kind === 'plan') await this.approve(reply);
    }
  }

  /** No undo takes back the user's own edit of a conflict that plain git left, so that must come first, as part of the start. */
  private editConflicts() {
    if (hasConflicts(this.start) && this.applied.length > 0) return;
    this.world.sh(
      'git diff --name-only --diff-filter=U | while read -r file; do mkdir -p "$(dirname "$file")"; echo settled >"$file"; done',
    );
    this.transcript.push('(writes "settled" into each conflicted file)');
    this.now = this.world.snapshot();
    if (this.applied.length === 0) this.start = this.now;
    else this.hasEdited = true;
  }

  private async approve({ plan }: Reply) {
    const planId = plan?.id ?? '';
    expect((await this.say({ type: 'approve', planId })).kind).toBe('done');
    this.now = this.world.snapshot();
    for (const { name, to, remote } of plan?.refs ?? []) {
      if (/^refs\/(heads|tags)\//.test(name))
        expect((remote ? this.now.origin : this.now.refs)[name] ?? null, name).toBe(to);
    }
    return planId;
  }

  private async say(said: string | Input, shown = typeof said === 'string' ? said : said.type) {
    const reply = await this.world.say(said);
    const lines = reply.text.split('\n').filter(Boolean);
    this.transcript.push(`> ${shown}\n  ${reply.kind}: ${lines.slice(0, 2).join(' ')}`);
    expectNoFailure(reply);
    return reply;
  }
}

function expectNoFailure({ kind, text }: Reply) {
  expect(kind, text).not.toBe('error');
  expect(text).not.toContain('did not expect');
}

const sequences = fc.asyncProperty(
  setups,
  fc.array(requests, { minLength: 1, maxLength: 4 }),
  async (setup, sequence) => {
    const world = World.create(setup);
    const user = new User(world);
    try {
      for (const { wording, dice } of sequence) {
        const pick = picker(dice);
        await user.request(inWords(wording, user.now, pick), pick);
      }
      await user.undoEverything();
      expect(world.snapshot(), 'after undoing everything').toEqual(user.start);
      world.sh('git fsck --no-dangling; git -C ../origin.git fsck --no-dangling');
      if (process.env.PROPERTY_VERBOSE) console.log(user.transcript.join('\n'));
    } catch (error) {
      if (error instanceof Error) error.message += `\n\nSetup:\n${setup}\n\nRequests:\n${user.transcript.join('\n')}\n`;
      throw error;
    }
  },
);

test.each(SEEDS)(
  'sequence %i lands as previewed, and undo restores the start',
  async (seed) => {
    const { failed, errorInstance } = await fc.check(sequences, {
      seed,
      numRuns: 1,
      unbiased: true,
      endOnFailure: !SHRINKS,
    });
    if (failed) throw errorInstance;
  },
  SHRINKS ? 0 : undefined,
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
