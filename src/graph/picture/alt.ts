import { shortened } from '../../text/phrases.js';
import { printable } from '../../text/printable.js';
import type { CommitItem, Graph, Label, Mark, Panel } from '../layout.js';

interface PlacedLabel {
  label: Label;
  commit: CommitItem;
}

const MAX_LENGTH = 999;
const MAX_WORDS = 60;
const MORE = ' The picture shows more.';

function brief(words: string): string {
  return printable(shortened(words, MAX_WORDS));
}

function labelsIn({ rows }: Panel): PlacedLabel[] {
  return rows.flatMap((commit) => (commit.type === 'commit' ? commit.labels.map((label) => ({ label, commit })) : []));
}

function named({ name, kind }: Label): string {
  return `${kind === 'tag' ? 'tag ' : ''}${brief(name)}`;
}

function quoted({ id, subject }: CommitItem): string {
  return `${printable(id.slice(0, 7))} "${brief(subject)}"`;
}

function countMarked({ rows }: Panel, mark: Exclude<Mark, 'plain'>): string[] {
  let count = 0;
  let atLeast = false;
  for (const row of rows) {
    if (row.type === 'commit') count += Number(row.mark === mark);
    else if (row.mark === mark || (mark === 'abandoned' && row.abandoned > 0)) {
      count += mark === 'abandoned' ? row.abandoned : (row.count ?? 0);
      atLeast ||= row.atLeast;
    } else {
      // A fold of mixed commits does not say how many of them are new.
      atLeast ||= mark === 'new' && row.mark === 'plain' && count > 0;
    }
  }
  if (count === 0) return [];
  return [`${atLeast ? 'At least ' : ''}${count} ${count === 1 ? 'commit is' : 'commits are'} ${mark}.`];
}

function describeChanges(before: Panel, after: Panel): string[] {
  const [was, is] = [labelsIn(before), labelsIn(after)];
  const twinIn = (side: readonly PlacedLabel[], { kind, name }: Label): PlacedLabel | undefined =>
    side.find(({ label }) => label.kind === kind && label.name === name);
  const arrivals = is.flatMap(({ label, commit }) => {
    const twin = twinIn(was, label);
    const from = twin ? ` from ${quoted(twin.commit)}` : '';
    return [
      label.change === 'moved' && `${named(label)} moves${from} to ${quoted(commit)}.`,
      label.change === 'new' && `${named(label)} is created at ${quoted(commit)}.`,
      label.current && !twin?.label.current && `${named(label)} is checked out afterwards.`,
    ];
  });
  const departures = was.flatMap(({ label, commit }) => [
    label.change === 'to delete' && `${named(label)} is deleted from ${quoted(commit)}.`,
    label.change === 'moves' && !twinIn(is, label) && `${named(label)} moves away from ${quoted(commit)}.`,
  ]);
  const changes = [...arrivals, ...departures].filter((sentence) => sentence !== false);
  return [
    'Commit graph, before and after.',
    ...countMarked(after, 'abandoned'),
    ...countMarked(after, 'new'),
    ...(changes.length > 0 ? changes : ['No branch or tag moves.']),
  ];
}

function describeHistory(panel: Panel): string[] {
  const count = panel.rows.filter((row) => row.type === 'commit').length;
  return [
    `Commit graph of ${count} ${count === 1 ? 'commit' : 'commits'}, newest first.`,
    ...labelsIn(panel).map(
      ({ label, commit }) => `${named(label)}${label.current ? ', checked out,' : ''} is at ${quoted(commit)}.`,
    ),
  ];
}

/** What the picture shows, in whole sentences and under 1,000 characters. */
export function describeGraph({ panels: [first, second], note }: Graph): string {
  if (!first) return 'An empty commit graph.';
  const sentences = second ? describeChanges(first, second) : describeHistory(first);
  if (note) sentences.push(`${brief(note)}.`);
  let alt = '';
  for (const sentence of sentences) {
    const longer = alt ? `${alt} ${sentence}` : sentence;
    if (longer.length + MORE.length > MAX_LENGTH) return alt + MORE;
    alt = longer;
  }
  return alt;
}
