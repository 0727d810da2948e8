import type { ObjectId } from '../../git/names.js';
import type { Branch } from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';

/** Call it once the draft's HEAD has left `from`. */
export function afterSwitch({ draft, repository }: Context, from: ObjectId | null): void {
  const { nullId } = repository.objects;
  draft.hooks.call('post-checkout', from ?? nullId, draft.headCommit ?? nullId, '1');
}

/** For what `git restore` does. */
export function afterRestore({ draft }: Context): void {
  if (draft.headCommit) draft.hooks.call('post-checkout', draft.headCommit, draft.headCommit, '0');
}

/** The hook looks at the files, so it has nothing to hear of a branch that is not checked out. */
export function afterMerge({ draft }: Context, branch: Branch, isSquash: '0' | '1'): void {
  if (branch.checkedOut) draft.hooks.call('post-merge', isSquash);
}

export interface RebaseStart {
  branch: Branch;
  /** As `git rebase` would be given it. By default, `onto`. */
  upstream?: string;
  onto: ObjectId | null;
}

export function beforeRebase({ draft }: Context, { branch, upstream, onto }: RebaseStart): void {
  draft.hooks.call('pre-rebase', upstream ?? onto ?? '--root', ...(branch.checkedOut ? [] : [branch.name]));
  if (branch.checkedOut && branch.tip && onto) draft.hooks.call('post-checkout', branch.tip, onto, '1');
}

/** For a rebase that runs straight through. */
export function asRebase(context: Context, start: RebaseStart): void {
  beforeRebase(context, start);
  context.draft.hooks.call('post-rewrite', 'rebase');
}
