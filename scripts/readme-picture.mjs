// Redraws docs/preview.png from a real preview in the demo repository. Run `npm run build` first.
import { rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { buildDemoRepository } from '../dist/src/git/demo-repository.js';
import { drawPicture } from '../dist/src/graph/picture/picture.js';
import { openCheckout, renderBlocks } from '../dist/src/index.js';

const REQUEST = 'undo my last two commits but keep them on a branch';
const TARGET = new URL('../docs/preview.png', import.meta.url);

async function preview(directory) {
  const bot = await openCheckout(directory);
  const { blocks } = await bot.handle({ conversation: 'readme', input: { type: 'text', text: REQUEST } });
  await bot.close();
  const block = blocks.find(({ type }) => type === 'graph');
  if (!block) throw new Error(`The reply to "${REQUEST}" has no graph:\n${renderBlocks(blocks)}`);
  return block.graph;
}

const { directory } = await buildDemoRepository();
try {
  const { png, alt } = await drawPicture(await preview(directory));
  await writeFile(TARGET, png);
  console.log(`Wrote docs/preview.png\nAlt text: ${alt}`);
} finally {
  await rm(path.dirname(directory), { recursive: true, force: true });
}
