import type { RefLabel } from './graph.js';

export const MAX_LANES = 8;

export type Mark = 'plain' | 'new' | 'abandoned';

export interface Label extends Omit<RefLabel, 'commit'> {
  /** What the plan does to the ref: `moves` and `to delete` show in the Before panel, the others in After. */
  change: 'moves' | 'to delete' | 'moved' | 'new' | null;
}

export interface CommitItem {
  type: 'commit';
  id: string;
  subject: string;
  authorName: string;
  mark: Mark;
  labels: Label[];
  moreLabels: number;
}

/** Several commits drawn as one. */
export interface FoldItem {
  type: 'fold';
  /** Null for all the rest of history. */
  count: number | null;
  /** The walk stopped inside this stretch, so `count` and `abandoned` are lower bounds. */
  atLeast: boolean;
  abandoned: number;
  /** Plain unless all of its commits share a mark. */
  mark: Mark;
}

export type Item = CommitItem | FoldItem;

/** Lanes are columns counted from 0. An edge leaves a row by `down`, runs `through` others and ends in its parent's `up`. */
export interface Placement {
  lane: number;
  /** Lanes that come from above and end at this row's node. */
  up: number[];
  /** Lanes that start at this row's node, one for each parent, in order. */
  down: number[];
  /** Lanes that pass this row without touching its node. */
  through: number[];
  /** An edge to a parent was left out for want of a lane. */
  cut: boolean;
}

export type Row = Item & Placement;

export interface Panel {
  title: string | null;
  lanes: number;
  /** Children come before their parents. */
  rows: Row[];
}

export interface Graph {
  panels: Panel[];
  /** What the panels leave out, in a sentence. */
  note: string | null;
}

export interface Node {
  key: string;
  /** Keys of other nodes. Those that are not laid out are ignored. */
  parents: readonly string[];
  item: Item;
}

/** Children first, with each line of work kept together. Tips keep their given order. */
export function childrenFirst<T extends Pick<Node, 'key' | 'parents'>>(nodes: readonly T[]): T[] {
  const entries = new Map(nodes.map((node) => [node.key, { node, children: 0 }]));
  const parentsOf = (node: T): { node: T; children: number }[] => node.parents.flatMap((key) => entries.get(key) ?? []);
  for (const parent of nodes.flatMap(parentsOf)) parent.children++;
  const ready = [...entries.values()].filter((entry) => entry.children === 0).reverse();
  const order: T[] = [];
  for (let next = ready.pop(); next; next = ready.pop()) {
    order.push(next.node);
    for (const parent of parentsOf(next.node)) if (--parent.children === 0) ready.push(parent);
  }
  return order;
}

/** Gives every edge a lane of its own from child to parent, so that no line can be read in two ways. */
export function layOut(title: string | null, nodes: readonly Node[]): Panel {
  const keys = new Set(nodes.map((node) => node.key));
  const awaited = new Map<number, string>();
  const freeLane = (avoid?: number): number => {
    const free = [...Array(MAX_LANES).keys()].filter((lane) => !awaited.has(lane));
    return free.find((lane) => lane !== avoid) ?? free[0] ?? 0;
  };
  let laneAbove: number | undefined;
  const rows = childrenFirst(nodes).map(({ key, parents, item }): Row => {
    const open = [...awaited.keys()].sort((a, b) => a - b);
    const up = open.filter((lane) => awaited.get(lane) === key);
    const through = open.filter((lane) => !up.includes(lane));
    // A node straight below another reads as its parent, so a new line starts in another lane.
    const lane = up[0] ?? freeLane(laneAbove);
    laneAbove = lane;
    for (const ended of up) awaited.delete(ended);
    const wanted = [...new Set(parents)].filter((parent) => keys.has(parent));
    // One lane is always held back, for the next row that no edge leads to.
    const down = wanted.slice(0, MAX_LANES - 1 - through.length).map((parent, index) => {
      const taken = index === 0 ? lane : freeLane();
      awaited.set(taken, parent);
      return taken;
    });
    return { ...item, lane, up, down, through, cut: down.length < wanted.length };
  });
  return { title, lanes: Math.max(-1, ...rows.flatMap((row) => [row.lane, ...row.down])) + 1, rows };
}
