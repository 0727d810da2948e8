import type { Person } from '../request/context.js';
import type { Draft } from '../workspace/view/draft.js';
import type { OnProgress, Workspace } from '../workspace/workspace.js';
import type { Conversation } from './conversation.js';

/** All that handling one message needs. */
export interface Turn {
  workspace: Workspace;
  /** Opened after catching up, and good for one request. */
  draft: Draft;
  conversation: Conversation;
  person: Person;
  planLifetimeMs: number;
  onProgress: OnProgress;
}
