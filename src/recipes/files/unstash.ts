import type { Context } from '../../resolvers/context.js';
import { type Offer, Question } from '../../resolvers/questions.js';
import { describeStash, findStash, listStashes, type Stash, stashName } from '../../resolvers/stashes.js';
import { joined } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import { git, pathspecs } from '../../text/shell.js';
import type { WorkingCopy } from '../../workspace/view/working-copy.js';
import type { Outcome, Recipe } from '../recipe.js';
import { type Applied, applyStash, restoresIndex, STAGE_AGAIN } from './apply-stash.js';

const MOST_OTHERS = 3;

export const unstash = {
  async planInCheckout(context, copy) {
    const { intent } = context;
    const stashes = await listStashes(copy);
    const one = findStash(context, stashes);
    if (intent.toNewBranch) throw viaNewBranch(context, one);
    const isNamed = intent.number !== undefined || intent.message !== undefined;
    const chosen = intent.all && !isNamed ? stashes : [one];
    const isDrop = intent.stashAction === 'drop';
    const outcome = isDrop ? drop(context, copy, stashes, chosen) : await bringBack(context, copy, stashes, chosen);
    const others = isNamed || stashes.length === 1 ? [] : stashes.slice(intent.all ? 0 : 1).slice(0, MOST_OTHERS);
    const instead = others.map((stash) => ({
      label: `${isDrop ? 'Drop' : 'Bring back'} only ${describeStash(stash)}`,
      instead: [{ ...intent, number: stash.number }],
    }));
    return { ...outcome, offers: [...(outcome.offers ?? []), ...instead] };
  },

  atHome({ stashAction = 'pop', number, message, all, files }) {
    const name = message === undefined ? stashName(number ?? 0) : 'stash@{N}';
    const find = message === undefined ? [] : [git('stash', 'list'), '# then, with its number for N:'];
    if (files && stashAction !== 'drop') return [...find, git('restore', `--source=${name}`, ...pathspecs(files))];
    if (all && stashAction === 'drop') return [git('stash', 'clear')];
    return [...find, git('stash', stashAction, name), ...(all ? ['# and again for each of the others'] : [])];
  },
} satisfies Recipe;

function describeAll(stashes: readonly Stash[]): string {
  if (stashes.length > 2) return `all ${stashes.length} stashes`;
  return stashes.length === 2 ? 'both stashes' : stashes.map(describeStash).join('');
}

function viaNewBranch({ intent: { toNewBranch: _, newName, ...intent } }: Context, stash: Stash): Question {
  const branch = { name: 'create_branch' as const, newName, switchTo: true };
  return new Question('That takes two steps, which one undo takes back.', [
    { label: `Switch to a new branch, then bring back ${describeStash(stash)}`, instead: [branch, intent] },
  ]);
}

function remove(copy: WorkingCopy, stashes: readonly Stash[], gone: readonly Stash[]): void {
  const left = stashes.filter((stash) => !gone.includes(stash));
  copy.stash.write([['stash', left.map(({ number: _, ...entry }) => entry)]]);
}

function drop({ intent }: Context, copy: WorkingCopy, stashes: Stash[], chosen: Stash[]): Outcome {
  if (intent.files)
    throw new Refusal(
      'A stash can only be dropped as a whole.',
      'Bring back the files you want to keep, then drop it.',
    );
  remove(copy, stashes, chosen);
  return {
    summary: `drop ${describeAll(chosen)}`,
    commands: [
      chosen.length > 1
        ? git('stash', 'clear')
        : git('stash', 'drop', ...chosen.map(({ number }) => stashName(number))),
    ],
    warnings: ['The stashed changes do not go into your files. I keep a copy, so that you can undo this.'],
  };
}

async function bringBack(context: Context, copy: WorkingCopy, stashes: Stash[], chosen: Stash[]): Promise<Outcome> {
  const { intent, report } = context;
  const applied: Applied[] = [];
  for (const stash of chosen) applied.push(await applyStash(context, copy, stash));
  const pops = intent.stashAction !== 'apply' && !intent.files;
  const kept = chosen.filter((_, i) => !pops || applied[i]?.conflicted);
  remove(
    copy,
    stashes,
    chosen.filter((stash) => !kept.includes(stash)),
  );
  if (pops && kept.length > 0)
    report.note(
      `Because of the conflict I keep ${joined(kept.map(describeStash))}, as git does. Drop it once you are sure.`,
    );

  const stagesAgain = await restoresIndex(context);
  const unstaging = context.draft.config.flag('stash.index') ? ['--no-index'] : [];
  const offers: Offer[] = [];
  if (!stagesAgain && applied.some(({ hadStaged }) => hadStaged)) {
    report.note('As in git, the changes that were staged come back unstaged.');
    offers.push({ label: 'Stage again what was staged', decisions: { [STAGE_AGAIN]: 'yes' } });
  }
  const leftOut = applied.flatMap((one, i) => (kept.includes(chosen[i] as Stash) ? [] : one.leftOut));
  // Each pop moves the later stashes up by one.
  const commands = chosen.map(({ number }, i) =>
    git(
      'stash',
      pops ? 'pop' : 'apply',
      ...(stagesAgain ? ['--index'] : unstaging),
      stashName(pops ? number - i : number),
    ),
  );
  const what = `${intent.files ? `${joined(intent.files)} from ` : ''}${describeAll(chosen)}`;
  const them = chosen.length > 1 ? 'them' : 'it';
  const fate =
    kept.length === 0 ? ` and take ${them} off the stash list` : pops ? '' : `, keeping ${them} on the stash list`;
  return {
    summary: `bring back ${what}${fate}`,
    commands: !intent.files && applied.every(({ isPlain }) => isPlain) ? commands : undefined,
    warnings:
      leftOut.length > 0
        ? [
            `The stash holds ${joined(leftOut)} only as staged, and that version does not go into your files. I keep a copy, so that you can undo this.`,
          ]
        : [],
    offers,
  };
}

/** What `git stash pop --index` does. */
export function popNewestStash(context: Context, copy: WorkingCopy): Promise<Outcome> {
  const decisions = { ...context.decisions, [STAGE_AGAIN]: 'yes' };
  return unstash.planInCheckout({ ...context, intent: { name: 'unstash' }, decisions }, copy);
}
