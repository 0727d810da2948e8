import { type Commit, messageBytes, messageText, treeOf } from '../../git/commits.js';
import { abbreviated, type RepoPath } from '../../git/names.js';
import { editTree, type TreeChange } from '../../git/trees.js';
import { branchToChange, requireCommits } from '../../resolvers/branches.js';
import { describeCommit } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import { Question } from '../../resolvers/questions.js';
import { addedAndDeletedIn, fileFolderSwaps, Ties } from '../../resolvers/ties.js';
import type { FileSelection } from '../../specs/kinds.js';
import type { Args } from '../../specs/specs.js';
import { counted, joined } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import { git, pathspecs } from '../../text/shell.js';
import type { Handler } from '../recipe.js';
import type { ReplayStep } from '../shared/step.js';
import { atEachCommit, commandsForBranch, messageFlags } from './commands.js';
import { nameAndEmail } from './metadata.js';
import { isMerge, rearrange, withOtherRefs } from './rewrite.js';
import { smallestParts } from './split-parts.js';
import { changesOf, chooseOne, commitsToEdit, namedChanges, tiesOf, whichFiles } from './targets.js';

const MOST_PARTS_UNASKED = 10;

interface Part {
  changes: TreeChange[];
  /** Left out, the part keeps the commit's message. */
  message?: string;
}

const pathsOf = (changes: readonly TreeChange[]): RepoPath[] => changes.map((change) => change.path);

export const splitCommit: Handler<'split_commit'> = async (context, args) => {
  const { repository } = context;
  const branch = requireCommits(await branchToChange(context, args.branch));
  const picked = await commitsToEdit(context, branch, args.commits);
  const commit = chooseOne(context, picked, 'I split one commit at a time. Which one?');
  if (isMerge(commit))
    throw new Refusal(`${describeCommit(commit)} is a merge, which cannot be split.`, 'Name an ordinary commit.');
  const ties = await tiesOf(context, commit, 'make');
  const units = smallestParts(await changesOf(context, commit), ties);
  if (units.length < 2)
    throw new Refusal(
      `I split by file, and ${describeCommit(commit)} changes ${units[0] ? 'only one' : 'none'}.`,
      'To split within a file, undo the commit and pick its parts with `git add --patch`',
    );
  const parts = args.files
    ? await namedApart(context, commit, units, ties, args.files, args.message)
    : oneForEachOrAsk(commit, units, args);
  if (args.parts !== undefined && args.parts !== parts.length)
    throw new Question(`Split by those files, that makes ${counted(parts.length, 'commit')}, not ${args.parts}.`, [
      { label: `Make ${counted(parts.length, 'commit')}`, with: { parts: undefined } },
    ]);

  const steps: ReplayStep[] = [];
  let base = await treeOf(repository, commit.parents[0]);
  for (const part of parts) {
    const edits = new Map(part.changes.map((change) => [change.path, change.to]));
    const tree = part === parts.at(-1) ? commit.tree : await editTree(repository.objects, base, edits);
    const message = part.message === undefined ? undefined : messageBytes(part.message);
    steps.push({ commit, base, tree, message });
    base = tree;
  }
  const rewrite = await rearrange(context, branch, { range: [commit], steps });
  const commands = splitCommands(commit, parts);
  const own = parts.some(({ message }) => message === undefined) && parts.find(({ message }) => message !== undefined);
  const how = own
    ? `with ${joined(pathsOf(own.changes))} in the ${own === parts[0] ? 'first' : 'second'}`
    : 'one for each file';
  return withOtherRefs(context, rewrite, {
    summary: `split ${describeCommit(commit)} on ${branch.name} into ${counted(parts.length, 'commit')}, ${how}`,
    commands: await commandsForBranch(context, rewrite, atEachCommit(context, rewrite, [{ commit, commands }])),
  });
};

/**
 * The named files get a commit of their own, which is the second, unless the other files need a path that these give
 * up.
 */
async function namedApart(
  context: Context,
  commit: Commit,
  units: readonly TreeChange[][],
  ties: Ties,
  files: FileSelection,
  message: string | undefined,
): Promise<Part[]> {
  const named = ties.including(pathsOf(await namedChanges(context, commit, files, new Ties(ties.renames))));
  const isNamed = (unit: TreeChange[]): boolean => unit.some((change) => named.has(change.path));
  const [own, rest] = [units.filter(isNamed), units.filter((unit) => !isNamed(unit))];
  // Naming every file, as in "split it into a and b", asks for one commit each.
  if (rest.length === 0) {
    if (!message) return oneForEach(commit, units);
    throw new Refusal(
      'That makes a commit for each file, so one message does not fit.',
      'Name only the files that it is for.',
    );
  }
  const part = partOf(commit, own, false);
  const parts = [{ changes: rest.flat() }, { ...part, message: message ?? part.message }];
  return [...ties.including(pathsOf(rest.flat()))].some((path) => named.has(path)) ? parts.reverse() : parts;
}

const oneForEach = (commit: Commit, units: readonly TreeChange[][]): Part[] =>
  units.map((unit, i) => partOf(commit, [unit], i === 0));

function oneForEachOrAsk(
  commit: Commit,
  units: readonly TreeChange[][],
  { parts, message }: Args<'split_commit'>,
): Part[] {
  const fits = parts === undefined ? units.length <= MOST_PARTS_UNASKED : parts === units.length;
  if (fits && !message) return oneForEach(commit, units);
  const each = { label: 'Make one commit for each file', with: { files: {}, message: undefined, parts: undefined } };
  throw whichFiles(
    `${describeCommit(commit)} changes ${counted(units.length, 'file')}. Which should get a commit of their own?`,
    units.map(([change]) => change?.path ?? ''),
    { first: [each], also: { parts: undefined } },
  );
}

function partOf(commit: Commit, units: readonly TreeChange[][], withBody: boolean): Part {
  const names = units.map(([change]) => change?.path ?? '');
  const body = withBody ? (/\n\s*\n.*/s.exec(messageText(commit).trim())?.[0] ?? '') : '';
  return { changes: units.flat(), message: `${commit.subject} (${joined(names, 3)})${body}` };
}

function descriptionFlags({ id, author }: Commit, { message }: Part): string[] {
  return message === undefined
    ? ['-C', abbreviated(id)]
    : ['--author', nameAndEmail(author), '--date', `@${author.time} ${author.zone}`, ...messageFlags(message)];
}

/** The commands expect the commit to be HEAD. */
function splitCommands(commit: Commit, parts: readonly Part[]): string[] {
  const [parent] = commit.parents;
  if (parent && fileFolderSwaps(addedAndDeletedIn(parts.flatMap(({ changes }) => changes))).length === 0)
    return [
      git('reset', '--soft', 'HEAD~'),
      ...parts.map((part) => git('commit', ...descriptionFlags(commit, part), ...pathspecs(pathsOf(part.changes)))),
    ];
  // A root has nothing to reset to, and a pathspec cannot tell a file from the folder that it replaces.
  const staging = ({ path, to }: TreeChange): string =>
    to
      ? git('update-index', '--add', '--replace', '--cacheinfo', `${to.mode},${to.id},${path}`)
      : git('update-index', '--force-remove', '--', path);
  return [
    git('read-tree', parent ? 'HEAD~' : '--empty'),
    ...parts.flatMap((part, i) => [
      ...part.changes.map(staging),
      git('commit', ...(i === 0 ? ['--amend'] : []), ...descriptionFlags(commit, part)),
    ]),
  ];
}
