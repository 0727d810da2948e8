import { randomUUID } from 'node:crypto';
import {
  type InputRequiredResult,
  inputRequired,
  inputResponse,
  type ServerContext,
} from '@modelcontextprotocol/server';
import type { Reply } from '../../src/bot/messages.js';
import { text } from '../../src/reply/blocks.js';
import { printable } from '../../src/text/printable.js';
import { Refusal } from '../../src/text/problem.js';
import type { Agent, Caller } from './agent.js';

const QUESTION = 'approval';

export interface ApprovalCall extends Caller {
  request: ServerContext['mcpReq'];
  canAskUser: boolean;
}

/**
 * Annotations bind no client, so one that can ask its user is made to. The call then comes again with the answer: from
 * the client on 2026-07-28, and on earlier revisions from the SDK, which sends `elicitation/create` for us.
 */
export class Approvals {
  /** By plan, a token for the question that is out. An answer counts only with it, and only once. */
  private readonly asked = new Map<string, string>();

  constructor(private readonly agent: Agent) {}

  async approve(planId: string, call: ApprovalCall): Promise<Reply | InputRequiredResult> {
    const { agent } = this;
    await agent.requireRepository();
    const preview = agent.previews.of(planId);
    switch (call.canAskUser ? this.takeAnswer(planId, call.request) : 'accept') {
      case 'accept':
        return agent.ask({ type: 'approve', planId }, call);
      case 'decline':
        return declined(await agent.ask({ type: 'cancel', planId }, call));
      case 'cancel':
        throw new Refusal(
          'The user gave no answer, so I changed nothing. The plan is still waiting.',
          'Ask them what they want.',
        );
      case undefined:
        return this.askUser(planId, preview);
    }
  }

  private takeAnswer(planId: string, request: ApprovalCall['request']): 'accept' | 'decline' | 'cancel' | undefined {
    const token = this.asked.get(planId);
    const answer = inputResponse(request.inputResponses, QUESTION);
    if (token === undefined || request.requestState() !== token || answer.kind !== 'elicit') return undefined;
    this.asked.delete(planId);
    return answer.action;
  }

  private askUser(planId: string, preview: string): InputRequiredResult {
    const token = this.asked.get(planId) ?? randomUUID();
    this.asked.set(planId, token);
    const message = `Mulligan, in ${printable(this.agent.directory)}:\n\n${preview}\n\nGo ahead?`;
    return inputRequired({
      inputRequests: {
        [QUESTION]: inputRequired.elicit({ message, requestedSchema: { type: 'object', properties: {} } }),
      },
      requestState: token,
    });
  }
}

function declined(cancellation: Reply): Reply {
  if (cancellation.update?.state !== 'cancelled') return cancellation;
  const words = 'The user declined, so I changed nothing and dropped the plan.\nAsk them what they want instead.';
  return { ...cancellation, kind: 'refusal', blocks: [text(words)] };
}
