import { expect } from 'vitest';
import { inWords, type Said, UNDO, type World } from './world.js';

/** Carries a request out, lets `check` look at the result, and expects the undo to restore everything. */
export async function thereAndBack(world: World, words: Said | Said[], check: () => void) {
  const before = world.snapshot();
  const done = await world.carryOut(words);
  check();
  await world.carryOut(UNDO);
  expect(world.snapshot(), `after undoing ${inWords(words)}`).toEqual(before);
  return done;
}

/** The text of a reply that must be an answer. */
export async function answerTo(world: World, words: Said) {
  const reply = await world.say(words);
  expect(reply.kind, `${inWords(words)}: ${reply.text}`).toBe('answer');
  return reply.text;
}

/** The text of the refusal that a request meets, at its preview or its approval. Nothing may have changed. */
export async function refusalOf(world: World, words: Said) {
  const before = world.snapshot();
  const first = await world.say(words);
  const reply = first.plan ? await world.say({ type: 'approve', planId: first.plan.id }) : first;
  expect(reply.kind, `${inWords(words)}: ${reply.text}`).toBe('refusal');
  expect(world.snapshot()).toEqual(before);
  return reply.text;
}

/** Pastes the commands of a preview into bash in a copy, and expects what approving it gives. */
export async function checkPasted(world: World, words: Said | Said[]) {
  const { plan } = await world.preview(words);
  const pasted = world.twin();
  pasted.sh(plan.commands.join('\n'));
  const done = await world.say({ type: 'approve', planId: plan.id });
  expect(done.kind, done.text).toBe('done');
  expect(pasted.likeness(), plan.commands.join('; ')).toEqual(world.likeness());
}

/** As `thereAndBack`, where the result must also be what the commands in `likeGit` give. */
export async function checkRoundTrip(
  world: World,
  words: Said | Said[],
  { likeGit, meanwhile }: { likeGit?: string; meanwhile?: () => void } = {},
) {
  const byGit = likeGit && { twin: world.twin(), likeGit };
  await thereAndBack(world, words, () => {
    meanwhile?.();
    if (!byGit) return;
    byGit.twin.sh(byGit.likeGit);
    expect(world.likeness(), 'against real git').toEqual(byGit.twin.likeness());
  });
}
