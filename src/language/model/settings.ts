import { Problem } from '../../text/problem.js';

/** An OpenAI-compatible endpoint. */
export interface ModelSettings {
  /** The base, such as http://localhost:11434/v1. */
  url: string;
  model: string;
  key?: string;
  timeoutMs?: number;
}

/** Undefined where no language model is set up. */
export function modelSettingsFrom(variables: NodeJS.ProcessEnv): ModelSettings | undefined {
  const { MULLIGAN_LLM_URL: url, MULLIGAN_LLM_MODEL: model, MULLIGAN_LLM_KEY: key } = variables;
  if (!url && !model) return undefined;
  if (!url || !model) {
    throw new Problem(
      `A language model needs ${url ? 'MULLIGAN_LLM_MODEL' : 'MULLIGAN_LLM_URL'} too.`,
      'Set both MULLIGAN_LLM_URL and MULLIGAN_LLM_MODEL, or neither.',
    );
  }
  if (!/^https?:\/\//i.test(url) || !URL.canParse(url)) {
    throw new Problem(
      'MULLIGAN_LLM_URL is not an http or https address.',
      'Give the base address, such as http://localhost:11434/v1',
    );
  }
  return { url, model, key: key || undefined };
}
