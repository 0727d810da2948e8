import type { ObjectId } from '../../git/names.js';
import { COMMIT_HOOKS, type HookCall } from '../../plan/hooks.js';
import type { NewCommit, Plan } from '../../plan/plan.js';

/** What git would tell its hooks about the work in a draft. */
export class DraftedHooks {
  readonly calls: HookCall[] = [];
  /** For each new commit, those in the repository that it replaces. */
  private readonly origins = new Map<ObjectId, ObjectId[]>();
  private readonly made = new Map<ObjectId, NewCommit>();

  call(name: HookCall['name'], ...args: string[]): void {
    // post-rewrite runs once for the whole plan. After more than one rewrite, it is told "rebase", not "amend".
    const earlier = name === 'post-rewrite' ? this.calls.findIndex((call) => call.name === name) : -1;
    if (earlier < 0) this.calls.push({ name, args });
    else this.calls[earlier] = { name, args: ['rebase'] };
  }

  has(name: HookCall['name']): boolean {
    return this.calls.some((call) => call.name === name);
  }

  noteMade(commit: NewCommit): void {
    this.made.set(commit.id, commit);
  }

  /**
   * Records that `now` replaces `old`. If an earlier step made `old`, `now` inherits its hooks and what it replaced.
   */
  noteRewritten(old: ObjectId, now: ObjectId): void {
    if (old === now) return;
    const [draft, successor] = [this.made.get(old), this.made.get(now)];
    const olds = this.origins.get(old) ?? (draft ? [] : [old]);
    this.origins.delete(old);
    this.origins.set(now, [...new Set([...(this.origins.get(now) ?? []), ...olds])]);
    if (draft && successor)
      successor.hooks = COMMIT_HOOKS.filter((hook) => draft.hooks.includes(hook) || successor.hooks.includes(hook));
  }

  get rewritten(): Plan['rewritten'] {
    return [...this.origins].flatMap(([now, olds]) => olds.map((old): [ObjectId, ObjectId] => [old, now]));
  }
}
