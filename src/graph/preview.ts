import { type Foldable, fold } from './fold.js';
import type { PreviewInput, RefLabel } from './graph.js';
import { commitItem, groupLabels, type LabelsByCommit } from './labels.js';
import { type Graph, type Label, layOut, type Mark, type Panel } from './layout.js';
import { ancestry, type Region, readRegion } from './walk.js';

const MAX_SEEDS = 8;
/** A region of this many commits is drawn whole. */
const MAX_UNFOLDED = 9;
const MAX_LANDMARKS = 3;

interface Side {
  labels: LabelsByCommit;
  /** Labels that the plan changes or that HEAD moves to or from, the current one first. */
  touched: RefLabel[];
}

function compare(
  own: readonly RefLabel[],
  other: readonly RefLabel[],
  moved: Label['change'],
  alone: Label['change'],
): Side {
  const keyOf = (label: RefLabel): string => `${label.kind} ${label.name}`;
  const twins = new Map(other.map((label) => [keyOf(label), label]));
  const changeOf = (label: RefLabel): Label['change'] => {
    const twin = twins.get(keyOf(label));
    if (twin) return twin.commit === label.commit ? null : moved;
    // A detached HEAD comes and goes with a switch; nothing is made or deleted.
    return label.kind === 'head' ? null : alone;
  };
  const touched = own.filter((label) => changeOf(label) || twins.get(keyOf(label))?.current !== label.current);
  return { labels: groupLabels(own, changeOf), touched: touched.sort((a, b) => Number(b.current) - Number(a.current)) };
}

/** The seeds: commits that must be drawn. The plan's result comes first, so that it takes the leftmost lane. */
function chooseSeeds(input: PreviewInput, before: Side, after: Side): string[] {
  const lists = [after.touched.map((label) => label.commit), before.touched.map((label) => label.commit), input.focus];
  const distinct = lists.map((ids) => [...new Set(ids)]);
  const inTurn = Array.from({ length: MAX_SEEDS }, (_, index) => distinct.flatMap((ids) => ids[index] ?? [])).flat();
  const seeds = [...new Set(inTurn)].slice(0, MAX_SEEDS);
  // A label that only comes or goes means little until it is seen beside the current branch.
  const current = input.after.find((label) => label.current);
  const moves = before.touched.length > 0 && after.touched.length > 0;
  return current && !moves ? [...new Set([current.commit, ...seeds])] : seeds;
}

/** Sets of commits to leave unfolded, from the fullest to the barest. */
function keepChoices(region: Region, seeds: readonly string[], labels: LabelsByCommit): Set<string>[] {
  const { commits, base } = region;
  const all = [...commits.keys()];
  const firstParents = (ids: readonly string[]): string[] =>
    ids.flatMap((id) => commits.get(id)?.parents.slice(0, 1) ?? []);
  const bare = [...seeds, ...base.slice(0, 2)];
  const landmarks = [...bare, ...base.slice(2, 4), ...all.filter((id) => labels.has(id)).slice(0, MAX_LANDMARKS)];
  const oldest = all.filter((id) => firstParents([id]).some((parent) => parent === base[0])).slice(0, 2);
  const roomy = [...landmarks, ...firstParents(seeds), ...oldest];
  return [all.length <= MAX_UNFOLDED ? all : roomy, landmarks, bare].map((ids) => new Set(ids));
}

/** The commit graph before and after a plan, from a bounded walk. */
export async function previewGraph(input: PreviewInput): Promise<Graph> {
  const before = compare(input.before, input.after, 'moves', 'to delete');
  const after = compare(input.after, input.before, 'moved', 'new');
  const seeds = chooseSeeds(input, before, after);
  const region = await readRegion(input.readCommit, seeds);
  const { commits } = region;

  const nodes = (ids: Iterable<string>, side: Side, markOf: (id: string) => Mark): Foldable[] =>
    [...ids].flatMap((key): Foldable[] => {
      const commit = commits.get(key);
      if (commit) return [{ key, parents: commit.parents, item: commitItem(commit, markOf(key), side.labels) }];
      return region.unread.has(key) ? [{ key, parents: [], item: null }] : [];
    });
  const markAfter = (id: string): Mark => {
    if (input.created.has(id)) return 'new';
    return input.abandoned.has(id) ? 'abandoned' : 'plain';
  };
  const labelled = [...seeds, ...commits.keys()].filter((id) => before.labels.has(id));
  const focus = input.focus.filter((id) => !input.created.has(id));
  const beforeNodes = nodes(ancestry(commits, [...labelled, ...focus]), before, () => 'plain');
  const survivorsFirst = seeds.toSorted((a, b) => Number(input.abandoned.has(a)) - Number(input.abandoned.has(b)));
  const afterNodes = nodes(ancestry(commits, survivorsFirst), after, markAfter);

  let panels: Panel[] = [];
  for (const kept of keepChoices(region, seeds, before.labels)) {
    panels = [layOut('Before', fold(beforeNodes, kept)), layOut('After', fold(afterNodes, kept))];
    if (panels.every(({ rows }) => rows.length <= 2 * MAX_UNFOLDED && !rows.some((row) => row.cut))) break;
  }
  return { panels, note: noteUnseen([before, after], panels) };
}

function noteUnseen(sides: readonly Side[], panels: readonly Panel[]): string | null {
  const unseen = sides.flatMap((side, index) => {
    const drawn = new Set(panels[index]?.rows.map((row) => row.type === 'commit' && row.id));
    return side.touched.filter((label) => !drawn.has(label.commit)).map((label) => label.name);
  });
  const count = new Set(unseen).size;
  return count === 0 ? null : `Not drawn: ${count} more ${count === 1 ? 'label that changes' : 'labels that change'}`;
}
