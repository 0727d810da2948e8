import { type Block, warning } from '../reply/blocks.js';
import { joined } from '../text/phrases.js';
import { Refusal } from '../text/problem.js';
import { MASK, maskSecrets } from '../text/secrets.js';
import type { Input } from './messages.js';
import type { Alternative, Request, Response } from './request.js';

/** The placeholder for a secret. It is one word, so the parser reads it as it would have read the secret. */
const standIn = (number: number): string => `MASKED_${number}_VALUE`;
const STAND_IN = /MASKED_(\d+)_VALUE/gi;

/** The details of a request that are only looked for, and never written anywhere. */
const SEARCHES = new Set(['search', 'words']);
/** The fields of a block that say what it is, and hold no text. */
const STRUCTURE = new Set(['type', 'kind', 'language']);
/** Of a secret that a reply cut short, this much is enough to know it by. */
const SHORTEST_PART = 8;

function mapStrings<T>(value: T, change: (text: string, key: string) => string, key = ''): T {
  if (typeof value === 'string') return change(value, key) as T;
  if (Array.isArray(value)) return value.map((item) => mapStrings(item, change, key)) as T;
  if (!value || Object.getPrototypeOf(value) !== Object.prototype) return value;
  return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, mapStrings(item, change, name)])) as T;
}

/**
 * The secrets in one message. All that reads or stores the message gets a stand-in for each. Only a search is given the
 * real text, and only while this message is handled.
 */
export class TypedSecrets<Typed extends Input | string = Input> {
  /** The message, with stand-ins. */
  readonly input: Typed;
  private readonly values: string[] = [];
  private readonly kinds = new Set<string>();

  constructor(input: Typed) {
    this.input = mapStrings(input, (text) =>
      maskSecrets(text, (value, kind) => {
        this.kinds.add(kind);
        return standIn(this.values.push(value));
      }),
    );
  }

  /** Advice to rotate the secrets; empty if the message had none. */
  get advice(): string[] {
    if (this.values.length === 0) return [];
    const it = this.values.length > 1 ? 'them' : 'it';
    return [
      `Your message held what looks like ${joined([...this.kinds])}. I hid ${it} and kept no copy, but a chat or a shell's history may have one. Rotate ${it}: revoke or change ${it} now.`,
    ];
  }

  get warnings(): Block[] {
    return this.advice.map(warning);
  }

  /** The request as it is to be run. Refuses one that would write a secret, or needs one from an earlier message. */
  reveal(request: Request): Request {
    const steps = mapStrings(request.steps, (text, key) =>
      text.replace(STAND_IN, (_, number) => {
        if (!SEARCHES.has(key))
          throw new Refusal(
            'I do not use a secret as a name, a message, an address or a setting, as git would keep it for others to read.',
            'Say it again without the secret, or find where it was committed: search the history for "…". If it is no secret, use plain git for this one.',
          );
        const value = this.values[Number(number) - 1];
        if (value !== undefined) return value;
        throw new Refusal(
          'That needs the secret from an earlier message, which I did not keep.',
          'Ask in one message, such as: search the history for "…"',
        );
      }),
    );
    return { ...request, steps };
  }

  /** The text with secrets and their placeholders masked, safe to show or log. */
  hide(text: string): string {
    return this.without(text, () => MASK).replace(STAND_IN, MASK);
  }

  /** The choice with placeholders instead of secrets, safe to store. */
  conceal({ label, request }: Alternative): Alternative {
    const steps = mapStrings(request.steps, (text, key) => (SEARCHES.has(key) ? this.without(text, standIn) : text));
    return { label: this.hide(label), request: { ...request, steps } };
  }

  /** A search finds the secret in the repository, so the response may hold it although the request did not. */
  hideIn(response: Response): Response {
    return {
      ...response,
      blocks: mapStrings(response.blocks, (text, key) => (STRUCTURE.has(key) ? text : this.hide(text))),
      alternatives: response.alternatives?.map((choice) => this.conceal(choice)),
    };
  }

  private without(text: string, replacement: (number: number) => string): string {
    return this.values.reduce((rest, value, index) => {
      const escaped = (part: string): string => part.replace(/[^\w\s]/g, '\\$&');
      // A short password may also be part of a word or of an id.
      const whole = value.length < SHORTEST_PART ? new RegExp(`(?<!\\w)${escaped(value)}(?!\\w)`, 'g') : value;
      return rest
        .replaceAll(whole, replacement(index + 1))
        .replace(new RegExp(`${escaped(value.slice(0, SHORTEST_PART))}\\S*(?=…)`, 'g'), replacement(index + 1));
    }, text);
  }
}
