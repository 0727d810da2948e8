import type { Block } from '../reply/blocks.js';
import type { Args, RequestName, RequestStep } from '../specs/specs.js';
import { Refusal } from '../text/problem.js';
import type { Context } from './context.js';

type AnyArgs = { [Name in RequestName]: Partial<Args<Name>> }[RequestName] | { newName: string };

/** A choice to put to the user. Taking it runs the request again, changed in these ways. */
export interface Offer {
  /** Written as a request, because it is also what a script sends back. */
  label: string;
  /** The steps that replace the one being planned. */
  instead?: RequestStep[];
  /** Arguments that change in the step being planned; an undefined one is taken away. */
  with?: AnyArgs;
  /** Steps that go before the one being planned. */
  first?: RequestStep[];
  decisions?: Record<string, string>;
}

/** The arguments that a reply in free words can supply. */
export const OPEN_ARGUMENTS = [
  'message',
  'newName',
  'branch',
  'source',
  'target',
  'files',
  'author',
  'search',
  'at',
] as const;
export type OpenArgument = (typeof OPEN_ARGUMENTS)[number];

/** Thrown by a recipe that will not guess. Nothing has changed, so it can simply be run again with the answer. */
export class Question extends Error {
  constructor(
    question: string,
    readonly offers: Offer[],
    readonly extra: { blocks?: Block[]; asks?: OpenArgument } = {},
  ) {
    super(question);
  }
}

/** A refusal that comes with ways on. */
export class RefusalWithOffers extends Refusal {
  constructor(
    reason: string,
    nextStep: string,
    readonly offers: Offer[],
  ) {
    super(reason, nextStep);
  }
}

export type Option<T extends string> = { label: string; value: T } | Offer;

/** The value that the user chose for `key`; until they have, it throws the question. */
export function decide<T extends string>(
  context: Pick<Context, 'decisions'>,
  key: string,
  question: { text: string; options: readonly Option<T>[]; blocks?: Block[] },
): T {
  const chosen = question.options.find((option) => 'value' in option && option.value === context.decisions[key]);
  if (chosen && 'value' in chosen) return chosen.value;
  const offers = question.options.map((option) =>
    'value' in option ? { label: option.label, decisions: { [key]: option.value } } : option,
  );
  throw new Question(question.text, offers, { blocks: question.blocks });
}
