import { isAncestor } from '../../../git/history.js';
import { abbreviated, branchRef, shortName, tagRef } from '../../../git/names.js';
import { branchOf, requireFreeRef, suggestBranchName } from '../../../resolvers/branches.js';
import { describeCommit } from '../../../resolvers/commits.js';
import type { Context } from '../../../resolvers/context.js';
import { ago, counted, shortened } from '../../../text/phrases.js';
import { git } from '../../../text/shell.js';
import type { Outcome } from '../../recipe.js';
import { undoReset } from '../return-after-reset.js';
import type { Lost } from './search.js';

const ON_NEW_BRANCH = 'recover-apart';

export function describeLost({ kind, name = '', commit, hasMissing, missing, time }: Lost): string {
  const size = hasMissing ? `${counted(missing().length, 'commit')}, ` : '';
  const facts = `(${size}${ago(time)})`;
  if (kind === 'stash') return `the stash "${shortened(name, 60)}" ${facts}`;
  return kind === 'commits'
    ? `${describeCommit(commit)} ${facts}`
    : `the ${kind} ${name} at ${describeCommit(commit)} ${facts}`;
}

/** `formerName` names the branch for commits that the user picked as their deleted branch. */
export async function bringBack(
  context: Context,
  lost: Lost,
  { newName, formerName }: { newName?: string; formerName?: string },
): Promise<Outcome> {
  const { draft, report } = context;
  const { kind, id, name = '' } = lost;
  report.note(`Found: ${describeLost(lost)}, ${lost.how}`);
  report.discussed.commit = lost.commit.id;
  const copy = draft.workingCopy;
  if (kind === 'stash' && copy) {
    copy.stash.write([['stash', [{ id, message: name }, ...(await copy.stashes())]]]);
    return {
      summary: `put "${shortened(name, 60)}" back on the stash list, as the newest stash`,
      commands: [git('stash', 'store', '-m', name, abbreviated(id))],
      afterwards: [{ label: 'Apply the stash', instead: [{ name: 'unstash', args: { stashAction: 'apply' } }] }],
    };
  }
  if (kind === 'tag') {
    const ref = requireFreeRef(context, tagRef(newName ?? name));
    draft.setRef(ref, id);
    return { summary: `bring back the tag ${shortName(ref)}` };
  }

  const branchName = newName ?? (kind === 'branch' ? name : formerName);
  const inPlace = branchName || context.decisions[ON_NEW_BRANCH] ? undefined : await putBackInPlace(context, lost);
  if (inPlace) return inPlace;
  const ref = branchName
    ? requireFreeRef(context, branchRef(branchName))
    : suggestBranchName(draft, 'recovered', lost.commit.subject);
  draft.setRef(ref, id);
  report.discussed.branch = ref;
  const branch = shortName(ref);
  return {
    summary:
      kind === 'branch'
        ? `bring back the branch ${branch}`
        : `bring back ${counted(lost.missing().length, 'commit')} on a new branch, ${branch}`,
    afterwards: copy ? [{ label: `Switch to ${branch}`, instead: [{ name: 'switch_branch', args: { branch } }] }] : [],
  };
}

/** Puts commits back on the branch they were taken off, if it has gained no others since. */
async function putBackInPlace(context: Context, { takenFrom, id, missing }: Lost): Promise<Outcome | undefined> {
  const { draft, repository } = context;
  const tip = takenFrom && draft.refs.get(takenFrom);
  if (!takenFrom || !tip || !(await isAncestor(repository, tip, id))) return undefined;
  const branch = branchOf(draft, takenFrom);
  const { commands } = await undoReset(context, branch, id);
  return {
    summary: `put ${counted(missing().length, 'commit')} back on ${branch.name}`,
    commands,
    offers: [{ label: 'Put them on a new branch instead', decisions: { [ON_NEW_BRANCH]: 'yes' } }],
  };
}
