import { expect, test } from 'vitest';
import { explanationOf } from '../../src/answers/explain/explain.js';
import { TOPICS } from '../../src/specs/topics.js';
import { World } from '../support/world.js';

test("each topic's own question gets its explanation", async () => {
  const world = World.create();
  for (const topic of TOPICS) {
    const { question, paragraphs } = explanationOf(topic);
    expect((await world.say(question)).blocks[0], question).toMatchObject({ type: 'text', text: paragraphs[0] });
  }
});
