import { type Commit, messageBytes, type Signature } from '../../git/commits.js';
import type { BranchWithCommits } from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';
import { areAtTip } from '../../resolvers/selection.js';
import { git } from '../../text/shell.js';
import type { ReplayStep } from '../shared/step.js';
import { atEachCommit, commandsForBranch, emptyFlag, hasExactCommands, messageFlags } from './commands.js';
import { editCommits, isMerge, type Rewrite } from './rewrite.js';

/** A commit's new message, new author, or both. */
export interface MetadataEdit {
  commit: Commit;
  message?: string;
  author?: Signature;
}

export const nameAndEmail = ({ name, email }: Signature): string => `${name} <${email}>`;

export function metadataStep({ commit, message, author }: MetadataEdit): ReplayStep {
  return { commit, author, message: message === undefined ? undefined : messageBytes(message) };
}

export function metadataFlags({ message, author }: MetadataEdit): string[] {
  return [
    ...(author ? ['--author', nameAndEmail(author)] : []),
    ...(message === undefined ? ['--no-edit'] : messageFlags(message)),
  ];
}

/** Gives commits, newest first, a new message or author. No file changes. */
export async function editMetadata(
  context: Context,
  branch: BranchWithCommits,
  edits: readonly MetadataEdit[],
): Promise<{ rewrite: Rewrite; commands: string[] | undefined }> {
  const rewrite: Rewrite = { ...(await editCommits(context, branch, edits.map(metadataStep))), kind: 'amend' };
  const visits = await Promise.all(
    edits.map(async (edit) => ({
      commit: edit.commit,
      commands: [
        git('commit', '--amend', '--only', ...(await emptyFlag(context, edit.commit)), ...metadataFlags(edit)),
      ],
    })),
  );
  const commits = edits.map(({ commit }) => commit);
  const [only, another] = new Set(visits.flatMap(({ commands }) => commands));
  const isUniform = only && !another && areAtTip(branch, commits);
  if (isUniform && commits.length === 1 && branch.checkedOut) return { rewrite, commands: [only] };
  if (commits.length > 1 && commits.some(isMerge) && hasExactCommands(context)) return { rewrite, commands: undefined };
  const start = commits.at(-1)?.parents.length ? `HEAD~${commits.length}` : '--root';
  const commands =
    isUniform && commits.length > 1 && !commits.some(isMerge)
      ? [git('rebase', '--exec', only, start)]
      : atEachCommit(context, { ...rewrite, carried: [...rewrite.carried, ...commits.slice(0, -1)] }, visits);
  return { rewrite, commands: await commandsForBranch(context, rewrite, commands) };
}
