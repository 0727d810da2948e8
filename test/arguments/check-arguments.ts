import { describe, expect, test } from 'vitest';
import type { Spec } from '../../src/specs/spec.js';
import { type Said, World } from '../support/world.js';

interface Situation {
  /** Shell that builds it; see `World`. */
  given?: string;
  /** What else it needs, such as earlier operations or a fake host. It may give a function that shows the host's state. */
  prepare?: (world: World) => unknown;
  hosted?: boolean;
  /** The arguments that both runs have. */
  args?: object;
  /** Answers to the questions of the run with the argument. */
  answers?: Said[];
}

/** A value to try, in the request's own situation unless this gives another. */
export interface Trial extends Situation {
  value: unknown;
}

/** Besides each argument, a selection's exceptions are tried, as `files.except`. */
export type Trials = Record<string, Situation & { trials: Record<string, Trial> }>;

const SELECTIONS = ['commits', 'files', 'branches', 'tags'];
const TAGS = "git for-each-ref --format='%(refname) %(objecttype) %(contents)' refs/tags";

function argumentsOf(spec: Spec) {
  return Object.entries(spec.args()).flatMap(([key, schema]) =>
    SELECTIONS.includes(key) && schema.safeParse({ except: ['x'] }).success ? [key, `${key}.except`] : key,
  );
}

/** What the repository is like once a plan is approved, or else the reply. */
async function outcomeOf(name: string, args: object, { given, prepare, hosted }: Situation, answers: Said[] = []) {
  const world = World.create(given);
  const look = await prepare?.(world);
  let reply = await world.say({ type: 'request', steps: [{ name, args } as never] }, { hosted });
  for (const answer of answers) reply = await world.say(answer, { hosted });
  // Each world has its own folder, and may have its own second, and so its own ids.
  const text = reply.text.replaceAll(world.root, '').replace(/\b[0-9a-f]{7,}\b/g, 'ID');
  if (reply.kind !== 'plan' || !reply.plan) return { kind: reply.kind, text };
  const done = await world.say({ type: 'approve', planId: reply.plan.id }, { hosted });
  const stashes = world.sh('git stash list --format=%gs').replace(/\b[0-9a-f]{7,}\b/g, 'ID');
  const kept = (
    await world.say({ type: 'request', steps: [{ name: 'reflog', args: { byBot: true } as never }] }, { hosted })
  ).choices;
  const outside = typeof look === 'function' ? look() : undefined;
  return {
    kind: done.kind,
    state: [world.likeness(), world.sh(`${TAGS}; cat ~/.gitconfig`), stashes, kept.map(({ label }) => label), outside],
    text: done.kind === 'done' ? '' : done.text,
  };
}

/** Proves that each argument of these requests is used: with it, the request works, and comes out differently. */
export function checkArguments(specs: readonly Spec[], all: Trials) {
  describe.each(specs.map((spec) => [spec.name, spec] as const))('%s', (name, spec) => {
    const { trials = {}, ...usual } = all[name] ?? {};

    test('has a trial for each argument', () => {
      expect(Object.keys(trials).toSorted()).toEqual(argumentsOf(spec).toSorted());
    });

    test.each(Object.entries(trials))('%s changes the outcome', async (path, { value, ...own }) => {
      const situation: Situation = { ...usual, ...own };
      const { args = {}, answers } = situation;
      const [key = '', part] = path.split('.');
      const changed = { ...args, [key]: part ? { ...(args as Record<string, object>)[key], [part]: value } : value };
      const without = await outcomeOf(name, args, situation);
      const withIt = await outcomeOf(name, changed, situation, answers);
      expect(withIt.kind, withIt.text).toMatch(/done|answer/);
      expect(without.kind, without.text).not.toBe('error');
      expect(withIt).not.toEqual(without);
    });
  });
}
