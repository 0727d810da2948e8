import { randomBytes } from 'node:crypto';
import * as z from 'zod';
import type { Repository } from '../git/repository.js';
import type { Journal } from '../journal/journal.js';
import { readStored } from '../journal/stored.js';
import { idSchema, refSchema } from '../plan/stored.js';
import type { Discussed } from '../resolvers/context.js';
import { OPEN_ARGUMENTS } from '../resolvers/questions.js';
import { Refusal } from '../text/problem.js';
import type { Choice } from './messages.js';
import { type Alternative, type Pending, type Request, requestSchema } from './request.js';

const bisectionSchema = z.object({
  good: z.array(idSchema),
  bad: idSchema,
  skipped: z.array(idSchema),
  trying: idSchema.optional(),
  branch: refSchema.optional(),
});

const ORDINALS = ['first', 'second', 'third', 'fourth', 'fifth'];

const memorySchema = z.object({
  subject: z.object({
    branch: refSchema.optional(),
    commit: idSchema.optional(),
    bisection: bisectionSchema.optional(),
  }),
  pending: z
    .object({
      request: requestSchema,
      step: z.int(),
      planId: z.string().optional(),
      asks: z.enum(OPEN_ARGUMENTS).optional(),
      isGuess: z.boolean().optional(),
    })
    .nullable(),
  showsCommit: z.boolean(),
  choices: z.array(z.object({ id: z.string(), label: z.string(), request: z.string() })),
});

const PARTS = ['subject', 'pending', 'choices', 'showsCommit'] as const;

/** A random id. The prefix is a letter past "f", so that nobody takes the id for a commit's. */
export const newId = (prefix: string): string => `${prefix}${randomBytes(5).toString('hex')}`;

/** What one conversation remembers from message to message, and from process to process. */
export class Conversation {
  subject: Discussed = {};
  pending: Pending | null = null;
  choices: Choice[] = [];
  /** The last answer was about one commit, so "it" is that commit. */
  showsCommit = false;
  private readonly asLoaded: Map<string, string>;

  constructor(
    private readonly journal: Journal,
    readonly key: string,
  ) {
    const stored = journal.conversations.memory(key);
    try {
      if (stored) Object.assign(this, readStored(memorySchema, stored));
    } catch {
      // Forgetting a damaged conversation loses no work; failing here would block every later message.
    }
    this.asLoaded = new Map(PARTS.map((part) => [part, JSON.stringify(this[part])]));
  }

  /** The choice that this text picks: its number, its label, or the only one that has these words. */
  choiceNamed(text: string): Choice | undefined {
    const said = text.trim().toLowerCase();
    const number = /^(?:#|option |choice |number )?(\d+)[.)]?$/.exec(said)?.[1];
    if (number) return this.choices[Number(number) - 1];
    const place = ORDINALS.indexOf(/^(?:the )?(\w+)(?: one| option| choice)?\.?$/.exec(said)?.[1] ?? '');
    if (place >= 0) return this.choices[place];
    const exact = this.choices.find(({ label }) => label.toLowerCase() === said);
    const isQuestion = this.pending && !this.pending.planId && !this.pending.asks;
    if (exact || !isQuestion || said.length < 4) return exact;
    const partial = this.choices.filter(({ label }) =>
      ` ${label.toLowerCase().replace(/[",:]/g, '')} `.includes(` ${said.replace(/[",:]/g, '')} `),
    );
    return partial.length === 1 ? partial[0] : undefined;
  }

  requestBehind(choiceId: string): Request {
    const stored = this.journal.conversations.choice(choiceId);
    if (!stored) throw new Refusal('I no longer have that choice.', 'Please ask again.');
    return readStored(requestSchema, stored);
  }

  /** A hosted clone that was made again may lack the commits that were talked about. */
  async forgetMissing({ objects }: Repository): Promise<void> {
    const { branch, commit, bisection } = this.subject;
    const ids = [commit, bisection?.bad, bisection?.trying, ...(bisection?.good ?? [])].flatMap((id) => id ?? []);
    if ((await objects.missing(ids)).length > 0) this.subject = { branch };
  }

  offer(alternatives: readonly Alternative[]): void {
    this.choices = alternatives.map(({ label, request }) => {
      const id = newId('k');
      this.journal.conversations.offer(id, JSON.stringify(request));
      return { id, label, request: label };
    });
  }

  /** Saves only the parts that this message changed: a cancel handled out of order may have saved others. */
  save(): void {
    const latest = new Conversation(this.journal, this.key);
    const isChanged = (part: (typeof PARTS)[number]): boolean => JSON.stringify(this[part]) !== this.asLoaded.get(part);
    const memory = PARTS.map((part) => [part, (isChanged(part) ? this : latest)[part]]);
    this.journal.conversations.remember(this.key, JSON.stringify(Object.fromEntries(memory)));
  }
}
