import { inOneEncoding, readCommit, writeCommit } from '../../git/commits.js';
import { Config } from '../../git/config.js';
import { installedHooks, runHook } from '../../git/hooks.js';
import type { ObjectId, RefName } from '../../git/names.js';
import { copyNotes, notesToCarry } from '../../git/notes.js';
import type { Repository } from '../../git/repository.js';
import { writeSignedCommit, writeSignedTag } from '../../git/signing.js';
import { readTag, writeTag } from '../../git/tags.js';
import type { CommitHook, HookCall } from '../../plan/hooks.js';
import type { Plan } from '../../plan/plan.js';
import { changesIn } from '../../plan/state.js';
import { checkCommit, madeOnOwnBranch, requirePassed } from './commit-hooks.js';

/** Signing, hooks and copying notes: git does them as it commits, but a preview must not, so they wait for approval. */
export interface ApprovalSteps {
  signsCommits: boolean;
  signsTags: boolean;
  /** The installed hooks that the plan calls, in no order. */
  hooks: (CommitHook | HookCall['name'])[];
  /** Notes refs whose notes follow the rewritten commits, with where they are. */
  notes: Map<RefName, ObjectId>;
}

export const NO_STEPS: ApprovalSteps = { signsCommits: false, signsTags: false, hooks: [], notes: new Map() };

type PlannedWork = Pick<Plan, 'newCommits'> & Partial<Pick<Plan, 'newTags' | 'hookCalls' | 'rewritten'>>;

export async function approvalStepsFor(repository: Repository, plan: PlannedWork): Promise<ApprovalSteps> {
  const { newCommits, newTags = [], hookCalls = [], rewritten = [] } = plan;
  const command = hookCalls.find(({ name }) => name === 'post-rewrite')?.args[0] ?? 'rebase';
  return {
    signsCommits: newCommits.length > 0 && (await Config.read(repository)).flag('commit.gpgsign'),
    signsTags: newTags.some(({ signs }) => signs),
    hooks: await hooksCalledBy(repository, plan),
    notes: rewritten.length > 0 ? await notesToCarry(repository, command) : new Map(),
  };
}

export function hooksCalledBy(
  repository: Repository,
  { newCommits, hookCalls = [], rewritten = [] }: PlannedWork,
): Promise<ApprovalSteps['hooks']> {
  const calls = hookCalls.filter(({ name }) => name !== 'post-rewrite' || rewritten.length > 0);
  return installedHooks(repository, [...calls.map(({ name }) => name), ...newCommits.flatMap(({ hooks }) => hooks)]);
}

const EDITS_MESSAGES: readonly string[] = ['prepare-commit-msg', 'commit-msg'];

export const mayChangeIds = ({ signsCommits, signsTags, hooks }: ApprovalSteps): boolean =>
  signsCommits || signsTags || hooks.some((hook) => EDITS_MESSAGES.includes(hook));

/**
 * The plan as it is to be applied: passed by the hooks that can refuse it, signed, and with notes copied. Only objects
 * are written. It is the very same plan where there is none of that to do.
 */
export async function finalise(repository: Repository, plan: Plan): Promise<Plan> {
  const steps = await approvalStepsFor(repository, plan);
  const checks = steps.hooks.filter((hook) => !hook.startsWith('post-'));
  if (checks.length === 0 && !mayChangeIds(steps) && steps.notes.size === 0) return plan;
  for (const { name, args } of plan.hookCalls)
    if (checks.includes(name)) requirePassed(name, 'rebase', await runHook(repository, name, { args }));
  const ids = await remakeCommits(repository, plan, { ...steps, hooks: checks });
  for (const { id, signs } of plan.newTags) {
    const tag = await readTag(repository, id);
    const fields = { ...tag, commit: ids.get(tag.commit) ?? tag.commit };
    ids.set(id, signs ? await writeSignedTag(repository, fields) : writeTag(repository, fields));
  }
  return withNotes(repository, await withIds(repository, plan, ids), steps.notes);
}

async function remakeCommits(repository: Repository, plan: Plan, steps: ApprovalSteps): Promise<Map<string, ObjectId>> {
  const ids = new Map<string, ObjectId>();
  const own = await madeOnOwnBranch(repository, plan);
  for (const { id, hooks: due, amends, messageSource } of plan.newCommits) {
    const commit = await readCommit(repository, id);
    const fields = { ...commit, parents: commit.parents.map((parent) => ids.get(parent) ?? parent) };
    const hooks = due.filter((hook) => steps.hooks.includes(hook));
    // A merge's hooks expect MERGE_HEAD, which is not to be left in the real git folder should we be killed.
    const ownHead = due.includes('pre-merge-commit') ? (plan.before.head.get('HEAD') ?? null) : 'real';
    const head = own.has(id) ? ownHead : (amends ?? fields.parents[0] ?? null);
    if (hooks.length > 0) fields.message = await checkCommit(repository, fields, { hooks, messageSource }, head);
    const final = inOneEncoding(fields);
    ids.set(id, steps.signsCommits ? await writeSignedCommit(repository, final) : writeCommit(repository, final));
  }
  return ids;
}

/** The plan with each previewed commit or tag id replaced by its final one. */
async function withIds(repository: Repository, plan: Plan, ids: ReadonlyMap<string, ObjectId>): Promise<Plan> {
  const final = <T extends string | null>(id: T): T | ObjectId => (id && ids.get(id)) || id;
  const moved = <K, V extends string | null>(slots: Map<K, V>): Map<K, V | ObjectId> =>
    new Map([...slots].map(([key, id]) => [key, final(id)]));
  const { refs, remoteRefs, head } = plan.after;
  const gitFiles = new Map(plan.after.gitFiles);
  for (const { key, to } of changesIn(plan, 'gitFiles')) {
    if (!to) continue;
    const text = (await repository.objects.read(to.blob)).toString('latin1').replace(/\b[0-9a-f]{40,64}\b/g, final);
    gitFiles.set(key, { ...to, blob: repository.objects.write('blob', Buffer.from(text, 'latin1')) });
  }
  return {
    ...plan,
    newCommits: plan.newCommits.map((commit) => ({ ...commit, id: final(commit.id) })),
    newTags: plan.newTags.map((tag) => ({ ...tag, id: final(tag.id) })),
    hookCalls: plan.hookCalls.map(({ name, args }) => ({ name, args: args.map(final) })),
    rewritten: plan.rewritten.map(([old, now]) => [old, final(now)]),
    after: { ...plan.after, refs: moved(refs), remoteRefs: moved(remoteRefs), head: moved(head), gitFiles },
  };
}

async function withNotes(repository: Repository, plan: Plan, refs: ApprovalSteps['notes']): Promise<Plan> {
  const made = new Set(plan.newCommits.map(({ id }) => id));
  // The commits that an undo goes back to have their own notes still.
  const isUndo = plan.links.some(({ kind }) => kind !== 'continue');
  const pairs = plan.rewritten.filter(([, now]) => !isUndo || made.has(now));
  const [before, after] = [new Map(plan.before.notes), new Map(plan.after.notes)];
  for (const [ref, tip] of refs) {
    if (before.has(ref)) continue;
    before.set(ref, tip);
    after.set(ref, await copyNotes(repository, tip, pairs));
  }
  return { ...plan, before: { ...plan.before, notes: before }, after: { ...plan.after, notes: after } };
}
