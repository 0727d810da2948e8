import { text, warning } from '../reply/blocks.js';
import type { CommitTest } from '../resolvers/context.js';
import { pullRequestNotTaken } from '../resolvers/pull-requests/not-taken.js';
import { Question, RefusalWithOffers } from '../resolvers/questions.js';
import type { RequestStep } from '../specs/specs.js';
import { specOf } from '../specs/specs.js';
import { joined } from '../text/phrases.js';
import { failure } from './failures.js';
import { pathsIn } from './mentions.js';
import { Planner } from './planner.js';
import { planForReply, saveProposal } from './proposals.js';
import { type Request, type Response, requestName, takingOffer } from './request.js';
import { Denied, missingApproval } from './rights.js';
import type { Turn } from './turn.js';
import { plansWith, settingOf } from './turn.js';

/** Works a request through to a preview, an answer, a question or a refusal. It changes nothing. */
export async function respond(turn: Turn, request: Request, test?: CommitTest): Promise<Response> {
  const { workspace, conversation, person, roles, secrets, outage } = turn;
  const setting = settingOf(turn);
  const { journal } = setting;
  const { discussed: subject, mentions } = setting.report;
  const intent = requestName(request);
  const writes = (step: RequestStep): boolean => plansWith(setting, step) || (step.name === 'fetch' && !outage);
  const obstacle = workspace.readOnly ?? outage;
  if (obstacle && request.steps.some(writes))
    return { ...failure(obstacle, journal.file), intent, pending: outage ? undefined : null };
  const planner = new Planner({ ...setting, test }, secrets.reveal(request));
  if (request.strayPullRequest) {
    const { step, target, ...pullRequest } = request.strayPullRequest;
    const refusal = pullRequestNotTaken((request.steps[step] as RequestStep).name, pullRequest, target);
    const alternatives = refusal.offers.map((offer) => takingOffer(request, step, offer));
    return { ...failure(refusal, journal.file), intent, alternatives, pending: null };
  }
  if (request.unclear?.length && intent !== 'unsupported') return notUnderstood(request);
  try {
    const { blocks, alternatives, proposal } = await planner.run();
    conversation.subject = subject;
    if (!proposal)
      return {
        kind: 'answer',
        intent,
        blocks,
        mentions,
        alternatives,
        pending: conversation.pending?.planId ? undefined : null,
      };
    const { needsSecondOpinion, restores } = proposal;
    const afterwards = proposal.afterwards.map((next) => secrets.conceal(next));
    // A commit that was found by a secret may have it in its subject.
    const plan = { ...proposal.plan, summary: secrets.hide(proposal.plan.summary) };
    const commands = proposal.commands.map((command) => secrets.hide(command));
    const claim = { requester: person.id, needsSecondOpinion };
    const planId = saveProposal(turn, plan, {
      request,
      commands,
      afterwards,
      restores,
      emails: person.emails,
      ...claim,
    });
    const missing = missingApproval(roles, claim, []);
    if (missing) blocks.push(warning(missing));
    return {
      kind: 'plan',
      intent,
      blocks,
      alternatives,
      mentions: [...mentions, ...pathsIn(plan)],
      plan: { ...planForReply(turn, planId, plan, commands), risk: proposal.risk },
      pending: { request, step: planner.step, planId },
    };
  } catch (error) {
    if (error instanceof Denied) return { ...failure(error, journal.file), intent };
    const { step } = planner;
    const offers = error instanceof Question || error instanceof RefusalWithOffers ? error.offers : [];
    const alternatives = offers.map((offer) => takingOffer(request, step, offer));
    if (!(error instanceof Question))
      return { ...failure(error, journal.file), intent, alternatives, pending: { request, step } };
    conversation.subject = subject;
    const { blocks = [], asks } = error.extra;
    return {
      kind: 'question',
      intent,
      blocks: [text(error.message), ...blocks, ...planner.caveats.map(text)],
      mentions,
      alternatives,
      pending: { request, step, asks },
    };
  }
}

function notUnderstood({ unclear = [], ...request }: Request): Response {
  const first = specOf(requestName(request));
  return {
    kind: 'question',
    intent: first.name,
    blocks: [
      text(
        `I did not understand ${joined(unclear.map((phrase) => `"${phrase}"`))}, and I will not ignore it. Say it another way, or see the plan without it.`,
      ),
    ],
    alternatives: [{ label: `${first.summary}, without that`, request }],
    pending: { request, step: 0 },
  };
}
