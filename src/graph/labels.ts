import type { GraphCommit, RefLabel } from './graph.js';
import type { CommitItem, Label, Mark } from './layout.js';

const MAX_STILL_LABELS = 3;
const MAX_LABELS = 6;
const KIND_ORDER: readonly RefLabel['kind'][] = ['head', 'branch', 'remote', 'tag'];

export type LabelsByCommit = ReadonlyMap<string, Label[]>;

export function groupLabels(
  labels: readonly RefLabel[],
  changeOf: (label: RefLabel) => Label['change'],
): LabelsByCommit {
  const groups = new Map<string, Label[]>();
  for (const label of labels) {
    const group = groups.get(label.commit) ?? [];
    group.push({ name: label.name, kind: label.kind, current: label.current, change: changeOf(label) });
    groups.set(label.commit, group);
  }
  return groups;
}

function byImportance(a: Label, b: Label): number {
  return (
    Number(b.current) - Number(a.current) ||
    Number(b.change !== null) - Number(a.change !== null) ||
    KIND_ORDER.indexOf(a.kind) - KIND_ORDER.indexOf(b.kind)
  );
}

export function commitItem({ id, subject, authorName }: GraphCommit, mark: Mark, groups: LabelsByCommit): CommitItem {
  const all = groups.get(id)?.toSorted(byImportance) ?? [];
  const labels = all.filter((label, index) => index < (label.change ? MAX_LABELS : MAX_STILL_LABELS));
  return { type: 'commit', id, subject, authorName, mark, labels, moreLabels: all.length - labels.length };
}
