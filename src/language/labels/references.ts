// Fills in what one step takes over from another: "make a branch called spike and push it".
import type { CommitSelection, RefSelection } from '../../specs/kinds.js';
import type { RequestName } from '../../specs/specs.js';
import type { LanguageContext } from '../understanding.js';
import { argumentsOf } from './labels.js';

type Args = Record<string, unknown>;

export interface OpenStep {
  name: RequestName;
  args: Args;
  /** The words refer to something that they do not name. */
  refersBack: boolean;
}

/** The branch or tag that a step makes or changes. */
const resultOf = ({ name, args }: OpenStep): unknown =>
  args.newName ??
  (['merge', 'move_commits', 'cherry_pick'].includes(name)
    ? args.target
    : (args.branch ?? (name === 'rebase' ? undefined : args.target)));

function takenFrom(neighbour: OpenStep, { name, args }: OpenStep): Args {
  const takes = argumentsOf(name);
  if (takes.files && neighbour.args.files) return { files: neighbour.args.files };
  if (name === 'delete_branch' || name === 'delete_tag') {
    const meant = neighbour.args.source ?? (neighbour.name === 'switch_branch' ? undefined : neighbour.args.branch);
    return meant ? { [name === 'delete_tag' ? 'tags' : 'branches']: { names: [meant] } } : {};
  }
  if (name === 'create_tag' && neighbour.name === 'delete_tag')
    return { newName: (neighbour.args.tags as RefSelection)?.names?.[0] };
  if (name === 'merge' && !args.source)
    return neighbour.name === 'switch_branch' ? {} : { source: resultOf(neighbour) };
  if (['merge', 'move_commits', 'cherry_pick'].includes(name))
    return args.newName ? {} : { target: resultOf(neighbour) };
  if (name === 'rebase' && !args.target && neighbour.name !== 'switch_branch') return { target: resultOf(neighbour) };
  return takes.branch && !takes.files ? { branch: resultOf(neighbour) } : {};
}

/** After a switch, what is merged, copied or deleted with no name is the branch that was left. */
function fromBranchLeft({ name, args }: OpenStep, left: string): Args {
  const commits = args.commits as CommitSelection | undefined;
  const isCounted = commits && !commits.range && (commits.named ?? []).every(({ by }) => by === 'position');
  if (name === 'merge' || (name === 'cherry_pick' && (isCounted || !commits) && !args.pullRequest))
    return { source: left };
  return name === 'delete_branch' && args.merged === undefined && !args.mine ? { branches: { names: [left] } } : {};
}

function fromCommitShown({ name }: OpenStep): Args {
  const takes = argumentsOf(name);
  const shown = { by: 'discussed' };
  return takes.commits
    ? { commits: { named: [shown] } }
    : takes.at
      ? { at: shown }
      : takes.commit
        ? { commit: shown }
        : {};
}

/** With no name at all, these can only mean the one in the step before. */
const lacksObject = ({ name, args }: OpenStep): boolean =>
  ['switch_branch', 'delete_branch'].includes(name) &&
  Object.keys(args).every((key) => ['where', 'remote', 'force'].includes(key));

/** What a step says itself always stands. */
export function withReferences(steps: readonly OpenStep[], context: LanguageContext): OpenStep[] {
  const filled: OpenStep[] = [];
  for (const [index, step] of steps.entries()) {
    const neighbour = filled.at(-1) ?? steps[index + 1];
    const hasLeft = filled.some(({ name }) => name === 'switch_branch') && context.currentBranch;
    const isShown = step.refersBack && index === 0 && context.commitDiscussed && !step.args.at && !step.args.commits;
    const implied = {
      ...(hasLeft && fromBranchLeft(step, hasLeft)),
      ...(isShown
        ? fromCommitShown(step)
        : (step.refersBack || (index > 0 && lacksObject(step))) && neighbour && takenFrom(neighbour, step)),
    };
    const given = Object.entries(implied).filter(([, value]) => value !== undefined);
    filled.push({ ...step, args: { ...Object.fromEntries(given), ...step.args } });
  }
  return filled;
}
