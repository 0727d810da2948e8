// Whether a plan may go ahead. It is judged for its preview and again at its approval, since rules change in between.

import { refMoves } from '../plan/plan.js';
import type { State, Transition } from '../plan/state.js';
import { emptyState } from '../plan/state.js';
import type { Context } from '../resolvers/context.js';
import { Question } from '../resolvers/questions.js';
import type { RequestStep } from '../specs/specs.js';
import { capitalised } from '../text/phrases.js';
import { causeOf, Problem, Refusal } from '../text/problem.js';
import { requireObjects } from '../workspace/apply/checks.js';
import { pushOf } from '../workspace/apply/remote.js';
import type { Risk } from '../workspace/risk.js';
import { assessRisk } from '../workspace/risk.js';
import { guardProtected } from './guards.js';
import type { Ruling } from './host/rules.js';
import { applyHostRules } from './host/rules.js';
import type { Proposal } from './proposals.js';
import { Lapsed } from './proposals.js';
import type { Turn } from './turn.js';
import { settingOf } from './turn.js';

export interface Clearance {
  /** The drafted states, or new ones where the host's rules turn a push into a pull request. */
  transition: Transition;
  ruling: Ruling;
  risk: Risk;
  /**
   * Needs another maintainer: it takes others' commits off the remote, restores a protected branch, or erases undos.
   */
  needsSecondOpinion: boolean;
}

interface Facts {
  /** The request's last step that changes anything. */
  step: RequestStep;
  summary: string;
  /** The plan only puts things back where they were. */
  restores: boolean;
  forgets: boolean;
  /** Called before anything is thrown, with what the host's rules leave uncertain. */
  onCaveats(caveats: string[]): void;
}

/** Checks a plan that `context.draft` already shows. Throws a refusal, or a question offering what is allowed. */
export async function clear(
  context: Context,
  drafted: Transition,
  { step, summary, restores, forgets, onCaveats }: Facts,
): Promise<Clearance> {
  const { draft, person } = context;
  const ruling = await applyHostRules(context, drafted, summary);
  const { putBack, rerouted, caveats } = ruling;
  onCaveats(caveats);
  const transition = rerouted.length > 0 ? await draft.finish() : drafted;
  pushOf(transition, draft.hosted);
  const risk = await assessRisk(draft, transition, person.emails);
  await guardProtected(context, risk, { step, restores, putBack });
  return { transition, ruling, risk, needsSecondOpinion: risk.othersCommits.length > 0 || putBack.size > 0 || forgets };
}

/** Whether a waiting plan needs a second opinion now. Throws where it would no longer be allowed at all. */
export async function clearAgain(turn: Turn, proposal: Proposal): Promise<boolean> {
  const { plan, request, requester, restores = true } = proposal;
  const { draft, roles } = turn;
  if (!refMoves(plan, draft.hosted).some(({ remote }) => remote)) return proposal.needsSecondOpinion;
  await requireObjects(draft.repository, plan);
  const emails = roles?.emailsOf?.(requester) ?? proposal.emails;
  const context: Context = {
    ...settingOf(turn),
    person: { id: requester, name: requester, emails: emails ?? [] },
    decisions: request.decisions,
  };
  draft.showResultOf(plan);
  const refsOf = ({ refs, remoteRefs, head, pullRequests }: State): State => ({
    ...emptyState(),
    refs,
    remoteRefs,
    head,
    pullRequests,
  });
  const onCaveats = (caveats: string[]): void => context.report.note(...caveats);
  const facts = {
    step: request.steps.at(-1) as RequestStep,
    summary: plan.summary,
    restores,
    forgets: Boolean(plan.forgets),
    onCaveats,
  };
  try {
    const { ruling, needsSecondOpinion } = await clear(
      context,
      { before: refsOf(plan.before), after: refsOf(plan.after) },
      facts,
    );
    if (ruling.rerouted[0]) throw new Refusal(`${capitalised(ruling.rerouted[0].because)}.`, '');
    // Release 0.1.0 did not store whose commits count as the requester's.
    return emails ? needsSecondOpinion : proposal.needsSecondOpinion;
  } catch (error) {
    if (!(error instanceof Refusal || error instanceof Question)) throw error;
    const [doubt] = context.report.notes;
    if (doubt)
      throw new Problem(
        `I changed nothing, as I cannot tell whether that plan is still allowed. ${doubt}`,
        'Approve it again in a while.',
      );
    throw new Lapsed(
      `That plan is no longer allowed, so I changed nothing.\n${causeOf(error)}`,
      'I can preview it again as things are now.',
    );
  }
}
