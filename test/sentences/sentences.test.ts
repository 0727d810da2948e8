// The parser's score, as users feel it. SENTENCES names another file to score, and MISSES=1 lists what was not right.
import { expect, test } from 'vitest';
import { packagePath } from '../../src/package-root.js';
import type { World } from '../support/world.js';
import { judge, repositoryCalled, type Sentence, sentencesIn, VERDICTS, type Verdict } from './judge.js';

/** What the committed weights score, less a line or two, as ids and dates differ from run to run. Raise these with them. */
const FLOORS = { english: { right: 222, wrong: 2 }, others: { right: 86, wrong: 1 } };

type Judged = Sentence & { verdict: Verdict };

const count = (rows: Judged[], verdict: Verdict) => rows.filter((row) => row.verdict === verdict).length;
const summary = (name: string, rows: Judged[]) =>
  `${name}, ${rows.length}: ${VERDICTS.map((verdict) => `${verdict} ${count(rows, verdict)} (${((100 * count(rows, verdict)) / rows.length).toFixed(1)}%)`).join(', ')}`;

test('no fewer sentences do what was meant, and no more do something else', { timeout: 1_800_000 }, async () => {
  const repositories = new Map<string, World>();
  const judged: Judged[] = [];
  const report: string[] = [];
  for (const sentence of sentencesIn(process.env.SENTENCES ?? packagePath('test', 'sentences', 'sentences.jsonl'))) {
    const base = repositories.get(sentence.repository) ?? repositoryCalled(sentence.repository);
    repositories.set(sentence.repository, base);
    const [verdict, gist] = await judge(base, sentence);
    judged.push({ ...sentence, verdict });
    if (process.env.MISSES && verdict !== 'right')
      report.push(`${verdict} [${sentence.repository}] ${JSON.stringify(sentence.say)}: ${gist}`);
  }
  const english = judged.filter(({ language }) => language === 'en');
  const others = judged.filter(({ language }) => language !== 'en');
  for (const style of new Set(english.map((row) => row.style)))
    report.push(
      summary(
        style,
        english.filter((row) => row.style === style),
      ),
    );
  console.log([...report, summary('English', english), summary('Other languages', others)].join('\n'));
  if (process.env.SENTENCES) return;
  for (const [rows, floor] of [
    [english, FLOORS.english],
    [others, FLOORS.others],
  ] as const) {
    expect(count(rows, 'right')).toBeGreaterThanOrEqual(floor.right);
    expect(count(rows, 'wrong')).toBeLessThanOrEqual(floor.wrong);
  }
});
