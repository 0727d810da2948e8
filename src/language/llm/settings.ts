import { Problem } from '../../text/problem.js';

/** Node's fetch waits no longer than this for a response. */
const MOST_SECONDS = 300;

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
  const seconds = variables.MULLIGAN_LLM_SECONDS ? Number(variables.MULLIGAN_LLM_SECONDS) : undefined;
  if (seconds !== undefined && !(seconds > 0 && seconds <= MOST_SECONDS))
    throw new Problem(
      'MULLIGAN_LLM_SECONDS is not a number of seconds.',
      `Set it above 0 and up to ${MOST_SECONDS}, or unset it.`,
    );
  return { url, model, key: key || undefined, timeoutMs: seconds && Math.ceil(seconds * 1000) };
}
