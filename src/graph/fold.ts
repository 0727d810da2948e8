import { childrenFirst, type FoldItem, type Mark, type Node } from './layout.js';

/** A commit before folding. It has no item when it is known only as another's parent. */
export type Foldable = Omit<Node, 'item'> & { item: Node['item'] | null };

function foldItem(members: readonly Foldable[]): FoldItem {
  const marks = members.flatMap((member): Mark[] => (member.item ? [member.item.mark] : []));
  const [first = 'plain'] = marks;
  return {
    type: 'fold',
    count: members.length,
    atLeast: marks.length < members.length,
    abandoned: marks.filter((mark) => mark === 'abandoned').length,
    mark: marks.every((mark) => mark === first) ? first : 'plain',
  };
}

/**
 * Collapses the commits that are not `kept` into folds: rows that stand for several commits. Commits share a fold when
 * the same kept commits descend from them, so no fold is ever both above and below another row.
 */
export function fold(nodes: readonly Foldable[], kept: ReadonlySet<string>): Node[] {
  const keptAbove = new Map<string, Set<string>>();
  const groupOf = new Map<string, string>();
  const groups = new Map<string, Foldable[]>();
  for (const node of childrenFirst(nodes)) {
    const above = [...(keptAbove.get(node.key) ?? [])];
    const group = kept.has(node.key) ? node.key : `below ${above.sort().join(' ')}`;
    groupOf.set(node.key, group);
    groups.set(group, [...(groups.get(group) ?? []), node]);
    if (kept.has(node.key)) above.push(node.key);
    for (const parent of node.parents) keptAbove.set(parent, new Set([...(keptAbove.get(parent) ?? []), ...above]));
  }
  return [...groups].map(([key, members]) => ({
    key,
    parents: members
      .flatMap((member) => member.parents)
      .flatMap((parent) => groupOf.get(parent) ?? [])
      .filter((parent) => parent !== key),
    item: (members.length === 1 && members[0]?.item) || foldItem(members),
  }));
}
