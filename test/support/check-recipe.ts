import { expect } from 'vitest';
import { REDO, type Said, UNDO, World } from './world.js';

export interface RecipeCase {
  /** Shell that builds the situation; see `World`. */
  given?: string;
  /** The request, then any answers to its questions. */
  say: Said | Said[];
  /** The real git commands whose result is wanted. */
  likeGit: string;
  hosted?: boolean;
  /** What the preview must say. */
  mentions?: (string | RegExp)[];
  /** False where git would open an editor, so that messages may differ. */
  messages?: boolean;
  /** False where the undo would rewrite a protected branch. */
  undoable?: boolean;
}

/**
 * What every recipe must do: the preview changes nothing, refs land on the previewed ids, the result is real git's,
 * the commands shown give it too, undo restores everything, and redo brings the result back.
 */
export async function checkRecipe({
  given,
  say,
  likeGit,
  hosted = false,
  mentions = [],
  messages = true,
  undoable = true,
}: RecipeCase) {
  const world = World.create(given);
  const [byGit, byCommands] = [world.twin(), world.twin()];
  const comparable = (of: World) => (hosted ? of.likeness({ messages }).origin : of.likeness({ messages }));
  const before = world.snapshot();

  const preview = await world.preview(say, { hosted });
  expect(world.snapshot(), 'after the preview').toEqual(before);
  for (const mention of mentions) expect(preview.text).toMatch(mention);

  const done = await world.say({ type: 'approve', planId: preview.plan.id }, { hosted });
  expect(done.kind, done.text).toBe('done');
  const after = world.snapshot();
  for (const { name, to, remote } of preview.plan.refs)
    expect((remote ? after.origin : after.refs)[name] ?? null, name).toBe(to);

  const result = comparable(world);
  byGit.sh(likeGit);
  expect(result, 'against real git').toEqual(comparable(byGit));
  // The commands may name objects that the preview wrote.
  if (!hosted) byCommands.sh(`cp -Rn '${world.checkout}/.git/objects' .git`);
  byCommands.sh(preview.plan.commands.join('\n'));
  expect(comparable(byCommands), `by ${preview.plan.commands.join('; ')}`).toEqual(result);

  if (undoable) {
    await world.carryOut(UNDO, { hosted });
    expect(world.snapshot(), 'after the undo').toEqual(before);
    await world.carryOut(REDO, { hosted });
    expect(world.snapshot(), 'after the redo').toEqual(after);
  }
  world.sh('git fsck --no-dangling');
  return { world, preview, done };
}

/** A request that must be met with words alone. */
export async function checkNoChange({
  given,
  say,
  hosted = false,
  kind,
  mentions,
}: Pick<RecipeCase, 'given' | 'hosted'> & { say: Said; kind: string; mentions: (string | RegExp)[] }) {
  const world = World.create(given);
  const before = world.snapshot();
  const reply = await world.say(say, { hosted });
  expect(reply.kind, reply.text).toBe(kind);
  for (const mention of mentions) expect(reply.text).toMatch(mention);
  expect(world.snapshot()).toEqual(before);
  return { world, reply };
}
