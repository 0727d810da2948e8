import type { ObjectId } from '../../git/names.js';
import { previewGraph } from '../../graph/preview.js';
import { type Plan, refMoves } from '../../plan/plan.js';
import { changesIn } from '../../plan/state.js';
import { type Block, text, warning } from '../../reply/blocks.js';
import { graphReader, labelsOf } from '../../request/labels.js';
import { joined } from '../../text/phrases.js';
import { type Sealing, sealingFor } from '../../workspace/apply/seal.js';
import type { Risk } from '../../workspace/risk.js';
import type { Draft } from '../../workspace/view/draft.js';
import { commandsBlock } from './commands.js';
import { fileBlocks } from './files.js';
import { warningsFor } from './warnings.js';

export interface Previewed {
  plan: Plan;
  risk: Risk;
  commands: string[];
  notes: string[];
  warnings: string[];
  focus: ObjectId[];
}

export async function previewBlocks(draft: Draft, previewed: Previewed): Promise<Block[]> {
  const { plan, risk, commands } = previewed;
  const sealing = await sealingFor(draft.repository, draft.hosted ? [] : plan.newCommits);
  const [graph, files, warnings] = await Promise.all([
    graphBlocks(draft, previewed),
    fileBlocks(draft, plan),
    warningsFor(draft, plan, risk, sealing),
  ]);
  const notes = [...new Set(previewed.notes), ...sealingNotes(sealing)];
  return [
    text(`I will ${plan.summary}`),
    ...(notes.length > 0 ? [text(notes.join('\n'))] : []),
    ...graph,
    ...files,
    ...[...previewed.warnings, ...warnings].map(warning),
    commandsBlock(commands),
    text(wayBack(draft, plan)),
  ];
}

async function graphBlocks(draft: Draft, { plan, risk, focus }: Previewed): Promise<Block[]> {
  if (refMoves(plan, draft.hosted).length + changesIn(plan, 'head').length === 0) return [];
  const created = new Set(plan.newCommits.map(({ id }) => id));
  const graph = await previewGraph({
    readCommit: graphReader(draft.repository),
    ...(await labelsOf(draft)),
    created,
    abandoned: new Set(risk.abandoned),
    focus,
  });
  return graph.panels.some(({ rows }) => rows.length > 0) ? [{ type: 'graph', graph }] : [];
}

function sealingNotes({ signs, hooks, skipped }: Sealing): string[] {
  const acts = [...(hooks.length > 0 ? [`run ${yourHooks(hooks)}`] : []), ...(signs ? ['sign the new commits'] : [])];
  return [
    ...(acts.length > 0 ? [`When you approve I ${acts.join(' and ')}, so new ids may change.`] : []),
    ...(skipped.length > 0 ? [`I do not run ${yourHooks(skipped)}.`] : []),
  ];
}

const yourHooks = (names: readonly string[]): string => `your ${joined(names)} hook${names.length > 1 ? 's' : ''}`;

function wayBack(draft: Draft, plan: Plan): string {
  if (plan.forgets) return 'This cannot be undone.';
  const addsToProtected = refMoves(plan, draft.hosted).some(
    ({ remote, name }) => remote && draft.remotes.isProtected(remote, name),
  );
  if (addsToProtected) return 'To get back afterwards, say "undo that". On a protected branch, that means a revert.';
  return `To get back afterwards, say "${plan.links.some(({ kind }) => kind === 'undo') ? 'redo' : 'undo that'}".`;
}
