import type { GraphCommit, RefLabel } from '../../src/graph/graph.js';
import type { Panel } from '../../src/graph/layout.js';
import { previewGraph } from '../../src/graph/preview.js';

/** Commits in memory, with a count of the reads. */
export class History {
  commits = new Map<string, GraphCommit>();
  reads = 0;

  add(id: string, parents: string[], more: Partial<GraphCommit> = {}) {
    this.commits.set(id, { id, parents, subject: `Do ${id}`, authorName: 'Dana', time: this.commits.size, ...more });
    return this;
  }

  /** Adds `name`1 to `name``length`, each on the one before. */
  chain(name: string, length: number, onto?: string, more: Partial<GraphCommit> = {}) {
    for (let n = 1; n <= length; n++) this.add(name + n, n > 1 ? [name + (n - 1)] : onto ? [onto] : [], more);
    return this;
  }

  readCommit = async (id: string) => {
    this.reads++;
    const commit = this.commits.get(id);
    if (!commit) throw new Error(`no commit ${id}`);
    return commit;
  };

  reach(ids: string[]) {
    const reached = new Set(ids);
    for (const id of reached) for (const parent of this.commits.get(id)?.parents ?? []) reached.add(parent);
    return reached;
  }

  preview(before: Record<string, string>, after: Record<string, string>, created: string[] = [], focus: string[] = []) {
    const kept = this.reach(Object.values(after));
    return previewGraph({
      readCommit: this.readCommit,
      before: labels(before),
      after: labels(after),
      created: new Set(created),
      abandoned: new Set([...this.reach(Object.values(before))].filter((id) => !kept.has(id))),
      focus,
    });
  }
}

/** A name that starts with * is the current branch. */
export function labels(refs: Record<string, string>): RefLabel[] {
  return Object.entries(refs).map(([name, commit]) => ({
    name: name.replace('*', ''),
    kind: name.startsWith('origin/') ? 'remote' : 'branch',
    commit,
    current: name.startsWith('*'),
  }));
}

/** For each row, the rows that its lanes lead to, followed as a reader would. Throws on a broken line. */
export function followLanes({ rows }: Panel) {
  return rows.map((row, index) =>
    row.down.map((lane) => {
      const end = rows.slice(index + 1).find((below) => !below.through.includes(lane));
      if (!end?.up.includes(lane)) throw new Error(`lane ${lane} of row ${index} leads nowhere`);
      return end;
    }),
  );
}
