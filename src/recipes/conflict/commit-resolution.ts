import { decodeBytes, encodeBytes } from '../../git/bytes.js';
import { type Commit, readCommit, treeOf } from '../../git/commits.js';
import { cleanedMessage } from '../../git/message-cleanup.js';
import type { ObjectId, RepoPath } from '../../git/names.js';
import { editTree } from '../../git/trees.js';
import { BY_COMMIT, BY_PICK } from '../../plan/hooks.js';
import type { Context } from '../../resolvers/context.js';
import { type Operation, OperationHistory } from '../../resolvers/operations.js';
import { Refusal } from '../../text/problem.js';
import { statusOf } from '../../workspace/view/draft-status.js';
import type { WorkingCopy } from '../../workspace/view/working-copy.js';
import { signatureFor } from '../shared/identity.js';
import type { PausedOperation } from './paused.js';

/** The commit of what is staged, or HEAD itself where there is nothing to commit. */
export async function commitResolution(
  context: Context,
  copy: WorkingCopy,
  paused: PausedOperation,
): Promise<ObjectId | null> {
  const { draft, repository } = context;
  const { operation, record, incoming } = paused;
  const head = draft.headCommit;
  const { staged } = await statusOf(draft, copy);
  if (!head || (staged.size === 0 && operation !== 'merge')) return head;
  const tree = await editTree(repository.objects, await treeOf(repository, head), await copy.staged(staged.keys()));
  const committer = await signatureFor(context, 'committer');
  const amended = (await record.read('rebase-merge/amend')) === head ? await readCommit(repository, head) : undefined;
  const isCopy = operation === 'rebase' || operation === 'cherry_pick';
  const original = amended ?? (isCopy && incoming[0] ? await readCommit(repository, incoming[0]) : undefined);
  const message = await preparedMessage(context, copy, paused, original);
  if (!original && !message)
    throw new Refusal(
      'Changes are staged, but git is not waiting to commit any.',
      'Commit or unstage them, then say "continue".',
    );
  const fields = {
    tree,
    parents: amended?.parents ?? (operation === 'merge' ? [head, ...incoming] : [head]),
    author: original?.author ?? (await signatureFor(context, 'author')),
    committer,
    message: message ?? (original as Commit).message,
    encoding: original?.encoding,
  };
  if (operation !== 'rebase') return draft.makeCommit(fields, { ...BY_COMMIT, messageSource: 'merge' });
  const id = draft.makeCommit(fields, { ...BY_PICK, amends: amended?.id });
  for (const old of new Set([...(amended ? [amended.id] : []), ...incoming])) draft.hooks.noteRewritten(old, id);
  return id;
}

/** The message that git has prepared, without comments. A # line from the copied commit or from the user is kept. */
async function preparedMessage(
  context: Context,
  copy: WorkingCopy,
  { operation, record }: PausedOperation,
  original: Commit | undefined,
): Promise<Buffer | undefined> {
  const name = operation === 'rebase' ? 'rebase-merge/message' : 'MERGE_MSG';
  const written = (await record.read(name)) ?? '';
  const dictated = (await wasWrittenByMulligan(context, copy, name as RepoPath))
    ? written
    : original && decodeBytes(original.message);
  const cleaned = await cleanedMessage(context.draft.config, `${written}\n`, { edited: true, dictated });
  return cleaned.trim() ? encodeBytes(cleaned) : undefined;
}

const MOST_OPERATIONS_SEARCHED = 20;

async function wasWrittenByMulligan(context: Context, copy: WorkingCopy, name: RepoPath): Promise<boolean> {
  const file = (await copy.gitFiles.read([name])).get(name);
  const history = new OperationHistory(context);
  const wrote = (operation: Operation): boolean =>
    history.planOf(operation).after.gitFiles.get(name)?.blob === file?.blob;
  return Boolean(file) && history.all.slice(0, MOST_OPERATIONS_SEARCHED).some(wrote);
}
