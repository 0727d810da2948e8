import type { ObjectId } from './names.js';

/** From each commit to its parents, or to its children. */
export type Edges = ReadonlyMap<ObjectId, readonly ObjectId[]>;

/** `from`, and all that the edges lead to from there. */
export function reach(edges: Edges, from: readonly ObjectId[]): Set<ObjectId> {
  const reached = new Set(from);
  for (const id of reached) for (const next of edges.get(id) ?? []) reached.add(next);
  return reached;
}

/** `commits`, and all that descend from them, as far as `parents` tells. */
export function descendants(parents: Edges, commits: readonly ObjectId[]): Set<ObjectId> {
  const children = new Map<ObjectId, ObjectId[]>();
  for (const [id, own] of parents) {
    for (const parent of own) {
      const known = children.get(parent);
      if (known) known.push(id);
      else children.set(parent, [id]);
    }
  }
  return reach(children, commits);
}
