import fs from 'node:fs';
import { expect } from 'vitest';
import type { Input } from '../../src/index.js';
import { BY_HAND } from '../../src/recipes/conflict/settle.js';
import { ONLY_IN_A_CHECKOUT } from '../../src/recipes/shared/runnable/runnable.js';
import { resultOfPasting } from '../support/paste.js';
import type { World } from '../support/world.js';
import { EDIT_AND_CONTINUE, hasConflicts, type Pick } from './properties-requests.js';
import { approveDuringSave } from './properties-saves.js';

const MOST_ANSWERS = 5;

type Reply = Awaited<ReturnType<World['say']>>;

/** Talks to the bot, and holds every reply to the properties. */
export class User {
  readonly transcript: string[] = [];
  private readonly applied: string[] = [];
  private hasEdited = false;
  private seen: { bytes: string; snapshot: ReturnType<World['snapshot']> } | undefined;
  start;
  now;

  constructor(
    private readonly world: World,
    private readonly hosted: boolean,
    /** Settles which approvals are also tried during a save, and how. */
    private readonly pickSave: Pick,
  ) {
    this.start = this.look();
    this.now = this.start;
  }

  /** A snapshot. Git is asked again only where some byte has changed, which halves the time of a long run. */
  look() {
    const bytes = bytesUnder(this.world.checkout) + bytesUnder(this.world.origin);
    if (this.seen?.bytes !== bytes) this.seen = { bytes, snapshot: this.world.snapshot() };
    return this.seen.snapshot;
  }

  async request(words: string, pick: Pick) {
    if (words === EDIT_AND_CONTINUE && !this.hosted && hasConflicts(this.now)) this.editConflicts();
    let reply = await this.say(words);
    for (let answers = 0; answers < MOST_ANSWERS && ['question', 'refusal'].includes(reply.kind); answers++) {
      const byHand = reply.choices.filter(({ label }) => label === BY_HAND);
      const choice = pick([...reply.choices, ...byHand]);
      if (!choice && reply.kind === 'refusal') break;
      const asked = reply.text;
      reply = await this.say(choice ? { type: 'choose', choiceId: choice.id } : 'rescue', choice?.label);
      if (choice) expect(reply.text, 'a choice leads on').not.toBe(asked);
    }
    expect(this.look(), 'before any approval').toEqual(this.now);
    // The undo of a push to the protected branch is a revert, which restores no ids.
    const pushesMain = reply.plan?.refs.some(
      ({ remote, name }) => (remote || this.hosted) && name === 'refs/heads/main',
    );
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

  async redo() {
    const reply = await this.say('redo');
    if (reply.kind === 'plan') await this.approve(reply);
  }

  /** No undo takes back the user's own edit of a conflict that plain git left, so that must come first, as part of the start. */
  private editConflicts() {
    if (hasConflicts(this.start) && this.applied.length > 0) return;
    this.world.sh(
      `git diff -z --name-only --diff-filter=U | while read -rd '' file; do
        rm -rf "./$file"; mkdir -p "$(dirname "./$file")" && echo settled >"./$file" || true
      done`,
    );
    this.transcript.push('(writes "settled" into each conflicted file)');
    this.now = this.look();
    if (this.applied.length === 0) this.start = this.now;
    else this.hasEdited = true;
  }

  private async approve({ plan }: Reply) {
    const planId = plan?.id ?? '';
    const { world, hosted } = this;
    const commands = plan?.commands ?? [];
    this.transcript.push(...commands.map((line) => `    $ ${line}`));
    const saysThereAreNone = hosted && commands.join() === ONLY_IN_A_CHECKOUT.join();
    const pasted = saysThereAreNone ? undefined : resultOfPasting(world, commands, { hosted });
    const [before, spare] = [this.now, !hosted && this.pickSave([true, false]) ? world.twin() : undefined];
    expect((await this.say({ type: 'approve', planId })).kind).toBe('done');
    this.now = this.look();
    const approved = world.likeness({}, this.now);
    if (pasted) expect(pasted, 'by the commands shown').toEqual(hosted ? approved.origin : approved);
    for (const { name, to, remote } of plan?.refs ?? []) {
      if (/^refs\/(heads|tags)\//.test(name))
        expect((remote || this.hosted ? this.now.origin : this.now.refs)[name] ?? null, name).toBe(to);
    }
    if (spare) await this.tryDuringSave(spare, planId, before.files);
    return planId;
  }

  /** The save goes to a file that the plan writes, where there is one. */
  private async tryDuringSave(spare: World, planId: string, before: Record<string, string>) {
    const after = this.now.files;
    const all = Object.keys({ ...before, ...after });
    const written = all.filter((file) => before[file] !== after[file]);
    const plan = { planId, files: written.length > 0 ? written : all, writesFiles: written.length > 0 };
    await approveDuringSave(spare, plan, this.pickSave, (line) => this.transcript.push(line));
    fs.rmSync(spare.root, { recursive: true });
  }

  private async say(said: string | Input, shown = typeof said === 'string' ? said : said.type) {
    const reply = await this.world.say(said, { hosted: this.hosted });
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

/** Every file's name, mode and content, but for git's objects and the journal, which no snapshot shows. */
function bytesUnder(folder: string): string {
  return fs
    .readdirSync(folder, { withFileTypes: true })
    .map((entry) => {
      const file = `${folder}/${entry.name}`;
      if (entry.isDirectory()) return /\.git\/(objects|mulligan)$/.test(file) ? '' : bytesUnder(file);
      if (entry.isSymbolicLink()) return `${file} ${fs.readlinkSync(file)}\0`;
      return `${file} ${fs.lstatSync(file).mode} ${fs.readFileSync(file, 'latin1')}\0`;
    })
    .join('');
}
