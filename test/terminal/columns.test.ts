import fc from 'fast-check';
import stringWidth from 'string-width';
import { expect, test } from 'vitest';
import wrapAnsi from 'wrap-ansi';
import { graphemesOf, widthOf, wrapLine } from '../../src/text/columns.js';

const PLAIN = [...'   ab~Àÿ×…●◆'];
const textOf = (units: string[]) => fc.string({ unit: fc.constantFrom(...units), maxLength: 60, size: 'max' });
const lines = fc.oneof(textOf(PLAIN), textOf([...PLAIN, '漢', '👍🏽', '🇳🇴', 'q\u0301']));

test('widths are those of string-width, with or without colour', () => {
  fc.assert(
    fc.property(lines, (line) => {
      expect(widthOf(line)).toBe(stringWidth(line));
      expect(widthOf(`\x1b[1m${line}\x1b[22m`)).toBe(stringWidth(line));
    }),
  );
});

test('graphemes are those of Intl.Segmenter', () => {
  const segmenter = new Intl.Segmenter();
  fc.assert(
    fc.property(lines, (line) => {
      expect([...graphemesOf(line)]).toEqual([...segmenter.segment(line)].map(({ segment }) => segment));
    }),
  );
});

test('lines break where wrap-ansi breaks them', () => {
  fc.assert(
    fc.property(lines, fc.integer({ min: 1, max: 40 }), (line, width) => {
      expect(wrapLine(line, width)).toEqual(wrapAnsi(line, width).split('\n'));
    }),
    { numRuns: 1000 },
  );
});
