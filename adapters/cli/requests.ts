import { type Block, shell } from '../../src/reply/blocks.js';
import { jsonSchemaOf } from '../../src/specs/schemas.js';
import { GROUPS, SPECS } from '../../src/specs/specs.js';
import { printableJson } from '../../src/text/printable.js';
import type { Options } from '../terminal/options.js';
import { printBlocks } from '../terminal/output.js';

function listing(): Block[] {
  const widest = Math.max(...SPECS.map(({ name }) => name.length));
  return [
    ...GROUPS.map(
      ({ title, specs }): Block => ({
        type: 'code',
        title,
        lines: specs.map(({ name, summary }) => `${name.padEnd(widest)}  ${summary}`),
      }),
    ),
    shell('To run one, and to see what arguments each takes', [
      `mulligan do undo_commits '{"count": 2}'`,
      'mulligan requests --json',
    ]),
  ];
}

export function printRequests({ json }: Options): void {
  if (json) {
    const requests = SPECS.map(({ name, summary }) => ({ name, summary, schema: jsonSchemaOf(name) }));
    process.stdout.write(`${printableJson(requests)}\n`);
  } else printBlocks(listing);
}
