import type { ModelSettings } from '../language/model/settings.js';
import type { Person } from '../request/context.js';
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
}
