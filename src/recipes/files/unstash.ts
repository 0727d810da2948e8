import { showStashes } from '../../answers/stashes.js';
import type { Context } from '../../resolvers/context.js';
import { type Offer, Question } from '../../resolvers/questions.js';
import { describeStash, findStash, fits, listStashes, type Stash } from '../../resolvers/stashes.js';
import { cannotDropPart, isPartial, stashName } from '../../specs/file-commands.js';
import type { Args } from '../../specs/specs.js';
import { joined } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import { git } from '../../text/shell.js';
import type { WorkingCopy } from '../../workspace/view/working-copy.js';
import type { Handler, Outcome } from '../recipe.js';
import { type Applied, applyStash, restoresIndex, STAGE_AGAIN } from './apply-stash.js';

const MOST_OTHERS = 3;

export const unstash: Handler<'unstash'> = async (context, args, copy) => {
  const { stashAction = 'pop', number, message, all, files } = args;
  const wantsBranch = args.toNewBranch || args.newName !== undefined;
  if (wantsBranch && stashAction !== 'pop' && stashAction !== 'apply')
    throw new Refusal(
      `A new branch is no use if I only ${stashAction} a stash.`,
      'Pop or apply the stash onto the branch, or ask without one.',
    );
  if (stashAction === 'list' || stashAction === 'show') return showStashes(context, args, copy);
  const stashes = await listStashes(copy);
  const fitting = all ? stashes.filter((stash) => fits(stash, args)) : [];
  const chosen = fitting.length > 0 ? fitting : [findStash(context, stashes, args)];
  if (wantsBranch) throw viaNewBranch(args, describeChosen(chosen, stashes));
  const isDrop = stashAction === 'drop';
  if (isDrop && isPartial(files)) throw cannotDropPart();
  const outcome = isDrop ? drop(copy, stashes, chosen) : await bringBack(context, args, copy, chosen);
  const isNamed = (number ?? message) !== undefined;
  const others = isNamed || stashes.length === 1 ? [] : stashes.slice(all ? 0 : 1).slice(0, MOST_OTHERS);
  const instead = others.map(
    (stash): Offer => ({
      label: `${isDrop ? 'Drop' : 'Bring back'} only ${describeStash(stash)}`,
      with: { number: stash.number, all: undefined },
    }),
  );
  return { ...outcome, offers: [...(outcome.offers ?? []), ...instead] };
};

/** What `git stash pop --index` does. */
export async function popNewestStash(context: Context, copy: WorkingCopy): Promise<Outcome> {
  const decisions = { ...context.decisions, [STAGE_AGAIN]: 'yes' };
  return bringBack({ ...context, decisions }, {}, copy, [findStash(context, await listStashes(copy), {})]);
}

function describeChosen(chosen: readonly Stash[], stashes: readonly Stash[]): string {
  if (chosen.length === 1 || chosen.length < stashes.length) return joined(chosen.map(describeStash));
  return chosen.length === 2 ? 'both stashes' : `all ${chosen.length} stashes`;
}

function viaNewBranch({ newName }: Args<'unstash'>, what: string): Question {
  return new Question('That takes two steps, which one undo takes back.', [
    {
      label: `Switch to a new branch, then bring back ${what}`,
      first: [{ name: 'create_branch', args: { newName, switchTo: true } }],
      with: { toNewBranch: undefined, newName: undefined },
    },
  ]);
}

function remove(copy: WorkingCopy, stashes: readonly Stash[], gone: readonly Stash[]): void {
  const left = stashes.filter((stash) => !gone.some(({ number }) => number === stash.number));
  copy.stash.write([['stash', left.map(({ number: _, ...entry }) => entry)]]);
}

function drop(copy: WorkingCopy, stashes: Stash[], chosen: Stash[]): Outcome {
  remove(copy, stashes, chosen);
  return {
    summary: `drop ${describeChosen(chosen, stashes)}`,
    commands:
      chosen.length > 1 && chosen.length === stashes.length
        ? [git('stash', 'clear')]
        : chosen.toReversed().map(({ number }) => git('stash', 'drop', stashName(number))),
    warnings: ['The stashed changes do not go into your files. I keep a copy, so that you can undo this.'],
  };
}

async function bringBack(
  context: Context,
  { stashAction, files }: Args<'unstash'>,
  copy: WorkingCopy,
  chosen: Stash[],
): Promise<Outcome> {
  const stashes = await listStashes(copy);
  const { report } = context;
  const applied: Applied[] = [];
  for (const stash of chosen) applied.push(await applyStash(context, copy, stash, files));
  const pops = stashAction !== 'apply' && !isPartial(files);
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
  const except = files?.except ? ` except ${joined(files.except)}` : '';
  const part = isPartial(files) ? `${joined(files?.paths ?? ['everything'])}${except} from ` : '';
  const them = chosen.length > 1 ? 'them' : 'it';
  const ending =
    kept.length === 0 ? ` and take ${them} off the stash list` : pops ? '' : `, keeping ${them} on the stash list`;
  return {
    summary: `bring back ${part}${describeChosen(chosen, stashes)}${ending}`,
    commands: !isPartial(files) && applied.every(({ isPlain }) => isPlain) ? commands : undefined,
    warnings:
      leftOut.length > 0
        ? [
            `The stash holds ${joined(leftOut)} only as staged, and that version does not go into your files. I keep a copy, so that you can undo this.`,
          ]
        : [],
    offers,
  };
}
