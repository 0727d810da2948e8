// Works a reading out without offering it, to see whether the repository allows it and what it comes to.
import { readCommit } from '../git/commits.js';
import type { ObjectId } from '../git/names.js';
import type { Repository } from '../git/repository.js';
import type { Reading } from '../language/understanding.js';
import { type Plan, refMoves } from '../plan/plan.js';
import { changesIn } from '../plan/state.js';
import { Question } from '../resolvers/questions.js';
import { REMOTE } from '../specs/remote.js';
import { Refusal } from '../text/problem.js';
import { Planner } from './planner.js';
import { describeSteps, requestRead } from './request.js';
import { Denied } from './rights.js';
import { plansWith, settingOf, type Turn } from './turn.js';

export interface Trial {
  reading: Reading;
  /** A `loss` is a plan that throws work away or rewrites a remote. */
  kind: 'plan' | 'loss' | 'answer' | 'question' | 'impossible';
  /** The same for readings that do the same. */
  effect: string;
  /** What it does, in a few words. */
  summary: string;
}

/** A commit that a plan makes has a new id each second, so it is known by its content. */
async function effectOf(repository: Repository, plan: Plan, hosted: boolean): Promise<string> {
  const contentOf = async (id: ObjectId | null): Promise<string | null> => {
    if (!id || !plan.newCommits.some((made) => made.id === id)) return id;
    const { tree, message, parents } = await readCommit(repository, id);
    return `${tree} ${message} ${parents.length} ${plan.newCommits.length}`;
  };
  const refs = await Promise.all(
    refMoves(plan, hosted).map(async ({ name, remote, to }) => [name, remote, await contentOf(to)]),
  );
  const parts = (['head', 'index', 'files', 'config'] as const).map((part) =>
    changesIn(plan, part)
      .map(({ key, to }) => JSON.stringify([key, to]))
      .sort(),
  );
  const stashes = changesIn(plan, 'stashes').flatMap(({ to }) => to.map(({ message }) => message));
  return JSON.stringify([refs, parts, stashes, plan.forgets, changesIn(plan, 'pullRequests')]);
}

/** `mayFetch` is false for an unlikely reading, which must not cost a call to the remote. */
export async function tryReading(turn: Turn, reading: Reading, mayFetch: boolean): Promise<Trial> {
  const { steps, unclear } = reading;
  const summary = describeSteps(steps);
  const untried = { reading, summary, effect: JSON.stringify([steps, unclear]) };
  const draft = await turn.workspace.draft();
  const setting = settingOf({ ...turn, draft: draft ?? turn.draft });
  const plans = steps.some((step) => plansWith(setting, step));
  if (unclear.length > 0) return { ...untried, kind: 'question' };
  const needsRemote = steps.some(({ name }) => REMOTE.some((spec) => spec.name === name));
  const isBlocked = plans && (turn.workspace.readOnly ?? turn.outage);
  if (!draft || isBlocked || (needsRemote && !(mayFetch && plans)) || steps[0]?.name === 'unsupported')
    return { ...untried, kind: plans ? 'plan' : 'answer' };
  try {
    const { proposal } = await new Planner(setting, turn.secrets.reveal(requestRead(reading))).run();
    if (!proposal) return { ...untried, kind: plans && draft.workingCopy ? 'impossible' : 'answer' };
    const { plan, risk } = proposal;
    const loses = risk.lostFiles + risk.abandonedCommits > 0 || risk.rewritesRemote || !risk.canUndo;
    const effect = await effectOf(draft.repository, plan, draft.hosted);
    return { reading, kind: loses ? 'loss' : 'plan', effect, summary: turn.secrets.hide(plan.summary) };
  } catch (error) {
    if (error instanceof Question) return { ...untried, kind: 'question', effect: error.message };
    return { ...untried, kind: error instanceof Refusal && !(error instanceof Denied) ? 'impossible' : 'question' };
  }
}
