import type { GraphCommit, HistoryInput } from './graph.js';
import { commitItem, groupLabels, type LabelsByCommit } from './labels.js';
import { type Graph, layOut, type Node, type Panel } from './layout.js';
import { CommitCache, takeNewest } from './walk.js';

const MAX_TIPS_READ = 100;
const MAX_TIPS_DRAWN = 12;
const EARLIER: Node = {
  key: 'earlier',
  parents: [],
  item: { type: 'fold', count: null, atLeast: true, abandoned: 0, mark: 'plain' },
};

/** The tips, then the newest commits that they lead to. */
async function newestCommits(cache: CommitCache, tips: readonly GraphCommit[], limit: number): Promise<GraphCommit[]> {
  const chosen = [...tips];
  const seen = new Set(tips.map((tip) => tip.id));
  const queue: GraphCommit[] = [];
  for (let latest = tips; latest.length > 0 && chosen.length < limit; ) {
    const parents = latest.flatMap((commit) => commit.parents).filter((id) => !seen.has(id));
    for (const id of parents) seen.add(id);
    queue.push(...(await cache.read(parents)));
    const next = takeNewest(queue);
    latest = next ? [next] : [];
    chosen.push(...latest);
  }
  return chosen;
}

function historyPanel(commits: readonly GraphCommit[], labels: LabelsByCommit): Panel {
  const drawn = new Set(commits.map((commit) => commit.id));
  const nodes = commits.map((commit) => ({
    key: commit.id,
    parents: commit.parents.map((id) => (drawn.has(id) ? id : EARLIER.key)),
    item: commitItem(commit, 'plain', labels),
  }));
  return layOut(null, nodes.some((node) => node.parents.includes(EARLIER.key)) ? [...nodes, EARLIER] : nodes);
}

/** Up to `limit` commits of one or many branches. Where lanes run out, the stalest branches are left out. */
export async function historyGraph(input: HistoryInput): Promise<Graph> {
  const cache = new CommitCache(input.readCommit);
  const labels = groupLabels(input.labels, () => null);
  const current = input.labels.find((label) => label.current)?.commit;
  const ids = [...new Set(input.tips)].sort((a, b) => Number(b === current) - Number(a === current));
  const tips = (await cache.read(ids.slice(0, MAX_TIPS_READ)))
    .sort((a, b) => Number(b.id === current) - Number(a.id === current) || b.time - a.time)
    .slice(0, Math.min(MAX_TIPS_DRAWN, input.limit));
  for (; ; tips.pop()) {
    const commits = await newestCommits(cache, tips, input.limit);
    const panel = historyPanel(commits, labels);
    if (tips.length > 1 && panel.rows.some((row) => row.cut)) continue;
    const drawn = new Set(commits.map((commit) => commit.id));
    const count = ids.filter((id) => !drawn.has(id)).length;
    return {
      panels: [panel],
      note: count === 0 ? null : `Not drawn: ${count} more branch ${count === 1 ? 'tip' : 'tips'}`,
    };
  }
}
