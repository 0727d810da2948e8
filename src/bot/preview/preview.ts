import type { ObjectId } from '../../git/names.js';
import { previewGraph } from '../../graph/preview.js';
import { type Plan, refMoves } from '../../plan/plan.js';
import { changesIn } from '../../plan/state.js';
import { type Block, text, warning } from '../../reply/blocks.js';
import { graphReader, labelsOf } from '../../resolvers/labels.js';
import { joined } from '../../text/phrases.js';
import { type ApprovalSteps, approvalStepsFor, mayChangeIds, NO_STEPS } from '../../workspace/apply/finalise.js';
import type { Risk } from '../../workspace/risk.js';
import type { Draft } from '../../workspace/view/draft.js';
import { commandsBlock } from './commands.js';
import { fileBlocks } from './files.js';
import { settingsLeftOut } from './settings.js';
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
  const steps = draft.hosted ? NO_STEPS : await approvalStepsFor(draft.repository, plan);
  const [graph, files, warnings] = await Promise.all([
    graphBlocks(draft, previewed),
    fileBlocks(draft, plan),
    warningsFor(draft, plan, risk, steps),
  ]);
  const notes = [...new Set(previewed.notes), ...(await settingsLeftOut(draft, plan)), ...approvalNotes(steps)];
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

function approvalNotes(steps: ApprovalSteps): string[] {
  const { signsCommits, signsTags, hooks, notes } = steps;
  const acts = [
    hooks.length > 0 && `run ${yourHooks(hooks)}`,
    signsCommits && 'sign the new commits',
    signsTags && 'sign the tag',
    notes.size > 0 && 'copy notes to the new commits',
  ].filter((act) => act !== false);
  return acts.length > 0
    ? [`When you approve I ${joined(acts)}${mayChangeIds(steps) ? ', so new ids may change' : ''}.`]
    : [];
}

const yourHooks = (names: readonly string[]): string =>
  `your ${joined(names, names.length)} hook${names.length > 1 ? 's' : ''}`;

function wayBack(draft: Draft, plan: Plan): string {
  if (plan.forgets) return 'This cannot be undone.';
  const addsToProtected = refMoves(plan, draft.hosted).some(
    ({ remote, name }) => remote && draft.remotes.isProtected(remote, name),
  );
  if (addsToProtected) return 'To get back afterwards, say "undo that". On a protected branch, that means a revert.';
  return `To get back afterwards, say "${plan.links.some(({ kind }) => kind === 'undo') ? 'redo' : 'undo that'}".`;
}
