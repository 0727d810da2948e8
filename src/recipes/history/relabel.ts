import { type Commit, messageBytes, type Signature } from '../../git/commits.js';
import type { BranchWithCommits } from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';
import { areAtTip } from '../../resolvers/selection.js';
import { git } from '../../text/shell.js';
import type { Step } from '../shared/step.js';
import { editCommits, isMerge, type Rewrite } from './rewrite.js';
import { emptyFlag, messageFlags, scripted, visiting } from './scripts.js';

/** What is to be said of a commit from now on. */
export interface Label {
  commit: Commit;
  message?: string;
  author?: Signature;
}

export const nameAndEmail = ({ name, email }: Signature): string => `${name} <${email}>`;

export function labelStep({ commit, message, author }: Label): Step {
  return { commit, author, message: message === undefined ? undefined : messageBytes(message) };
}

export function labelFlags({ message, author }: Label): string[] {
  return [
    ...(author ? ['--author', nameAndEmail(author)] : []),
    ...(message === undefined ? ['--no-edit'] : messageFlags(message)),
  ];
}

/** Gives commits, newest first, a new message or author. No file changes. */
export async function relabel(
  context: Context,
  line: BranchWithCommits,
  labels: readonly Label[],
): Promise<{ rewrite: Rewrite; commands: string[] | undefined }> {
  const rewrite = await editCommits(context, line, labels.map(labelStep));
  const visits = await Promise.all(
    labels.map(async (label) => ({
      commit: label.commit,
      commands: [git('commit', '--amend', '--only', ...(await emptyFlag(context, label.commit)), ...labelFlags(label))],
    })),
  );
  const commits = labels.map(({ commit }) => commit);
  const [only, another] = new Set(visits.flatMap(({ commands }) => commands));
  const isUniform = only && !another && areAtTip(line, commits);
  if (isUniform && commits.length === 1 && line.checkedOut) return { rewrite, commands: [only] };
  if (commits.length > 1 && commits.some(isMerge) && !context.draft.hosted) return { rewrite, commands: undefined };
  const start = commits.at(-1)?.parents.length ? `HEAD~${commits.length}` : '--root';
  const commands =
    isUniform && commits.length > 1 && !commits.some(isMerge)
      ? [git('rebase', '--exec', only, start)]
      : visiting(context, { ...rewrite, carried: [...rewrite.carried, ...commits.slice(0, -1)] }, visits);
  return { rewrite, commands: await scripted(context, rewrite, commands) };
}
