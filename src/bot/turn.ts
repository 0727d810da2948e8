import type { Unreachable } from '../git/transfer.js';
import type { ModelSettings } from '../language/llm/settings.js';
import type { Context, Person } from '../resolvers/context.js';
import { Report } from '../resolvers/context.js';
import type { RequestStep } from '../specs/specs.js';
import { makesPlan } from '../specs/specs.js';
import type { Draft } from '../workspace/view/draft.js';
import type { OnProgress, Workspace } from '../workspace/workspace.js';
import type { Conversation } from './conversation.js';
import type { Roles } from './rights.js';
import type { TypedSecrets } from './typed-secrets.js';

/** All that handling one message needs. */
export interface Turn {
  workspace: Workspace;
  /** Opened after catching up, and good for one request. */
  draft: Draft;
  conversation: Conversation;
  person: Person;
  secrets: TypedSecrets;
  roles: Roles | undefined;
  languageModel: ModelSettings | undefined;
  planLifetimeMs: number;
  onProgress: OnProgress;
  /** Why the draft is only as new as an earlier fetch. Questions are answered from it, but nothing is planned. */
  outage?: Unreachable;
}

/** A handler's context, less what differs from one step to the next. */
export type Setting = Omit<Context, 'decisions'> & { roles: Roles | undefined };

/** What handlers are given of a turn. */
export function settingOf({ workspace, draft, conversation, person, roles, onProgress, outage }: Turn): Setting {
  return {
    draft,
    repository: draft.repository,
    person,
    report: new Report(conversation.subject),
    conversation: conversation.key,
    journal: workspace.journal,
    worktree: workspace.worktree,
    network: { ...workspace.network(onProgress), ...(outage && { outage: { problem: outage } }) },
    forge: workspace.forge(draft),
    roles,
  };
}

export const plansWith = ({ draft, forge }: Setting, step: RequestStep): boolean =>
  makesPlan(step, { hasCheckout: draft.workingCopy !== null, hasForge: forge !== undefined });
