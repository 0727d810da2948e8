import fs from 'node:fs';
import { expect } from 'vitest';
import type { Said, World } from './world.js';

// As at a terminal, where a merge opens the editor too. Any editor that opens fails the command.
const NO_EDITOR = 'export GIT_EDITOR=false GIT_MERGE_AUTOEDIT=yes';

/** Runs a plan's commands in a copy of the world, or for a hosted plan in a new clone, and gives what is there afterwards. */
export function resultOfPasting(world: World, commands: readonly string[], { hosted = false } = {}) {
  const copy = world.twin();
  const clone = hosted ? ['git clone -q ../origin.git ../clone', 'cd ../clone'] : [];
  copy.sh([NO_EDITOR, ...clone, ...commands].join('\n').replaceAll(world.root, copy.root));
  const result = copy.likeness();
  fs.rmSync(copy.root, { recursive: true });
  return hosted ? result.origin : result;
}

/** Carries a request out, and expects its commands to give the same. Returns the preview. */
export async function carryOutAndPaste(world: World, words: Said | Said[], { hosted = false } = {}) {
  const preview = await world.preview(words, { hosted });
  const { id, commands } = preview.plan;
  const pasted = resultOfPasting(world, commands, { hosted });
  const done = await world.say({ type: 'approve', planId: id }, { hosted });
  expect(done.kind, done.text).toBe('done');
  expect(pasted, commands.join('\n')).toEqual(hosted ? world.likeness().origin : world.likeness());
  return preview;
}
