import { messageBytes, treeOf } from '../../git/commits.js';
import type { ObjectId } from '../../git/names.js';
import { editTree } from '../../git/trees.js';
import { BY_COMMIT } from '../../plan/hooks.js';
import type { Branch } from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';
import type { Entries } from '../../workspace/view/working-copy.js';
import { signatureFor } from '../shared/identity.js';
import { pointBranch } from '../shared/move-branch.js';

/** Commits these edits on the branch. The index and the files on disk are the caller's concern. */
export async function commitEdits(
  context: Context,
  branch: Branch,
  edits: Entries,
  message: string,
): Promise<ObjectId> {
  const { draft, repository } = context;
  const fields = {
    tree: await editTree(repository.objects, await treeOf(repository, branch.tip), edits),
    parents: branch.tip ? [branch.tip] : [],
    author: await signatureFor(context, 'author'),
    committer: await signatureFor(context, 'committer'),
    message: messageBytes(message),
  };
  const id = draft.makeCommit(fields, BY_COMMIT);
  pointBranch(context, branch, id);
  context.report.discussed.commit = id;
  return id;
}
