import type { ModelSettings } from '../language/llm/settings.js';
import type { Roles } from './rights.js';

export interface BotOptions {
  /** How long a preview can be approved; 15 minutes by default. */
  planLifetimeMs?: number;
  /** The speaker of a message that names no person; git's configured user by default. */
  email?: string;
  /** Without them, whoever speaks may do anything. */
  roles?: Roles;
  /** Asked only where the offline parser is unsure. By default, what the MULLIGAN_LLM_* variables say. */
  languageModel?: ModelSettings;
}
