import { refreshIndex } from '../../git/index-file.js';
import type { OperationRow } from '../../journal/operations.js';
import type { Plan } from '../../plan/plan.js';
import { changesIn, FILE_PARTS } from '../../plan/state.js';
import { decodePlan } from '../../plan/stored.js';
import { joined } from '../../text/phrases.js';
import { causeOf, Problem } from '../../text/problem.js';
import { forgetOnRequest } from './forget.js';
import { describeLateSaves, HoldingArea } from './holding-area.js';
import { PINS } from './pins.js';
import { settlePullRequests } from './pull-requests.js';
import { type Remainder, remainderOf } from './remainder.js';
import { confirmPush, pushOf } from './remote.js';
import type { Site } from './site.js';
import { writeState } from './write-state.js';

export const reflogMessage = (plan: Plan): string => `mulligan: ${plan.summary.replace(/\s+/g, ' ').slice(0, 200)}`;

const named = ({ number, summary }: OperationRow): string => `Operation ${number} (${summary})`;

/**
 * Settles every operation that was interrupted: finished if any of it happened, else dropped. One that cannot be
 * settled yet stays open for the next message, so that a scared user can still look around.
 */
export async function recoverInterrupted(site: Site): Promise<void> {
  for (const operation of site.journal.operations.withStatus('applying', site.worktree)) {
    const notice = await settle(site, operation).catch(
      (error: unknown) =>
        `${named(operation)} was interrupted, and I cannot settle it yet. ${causeOf(error)}\nNothing is lost, and I will try again at your next message.`,
    );
    site.notices.set(operation.number, notice);
  }
}

/** Nothing may be built on half an operation. One that only waits for the remote's answer has written nothing here. */
export function requireSettled({ journal, worktree }: Site, planId: string): void {
  const open = journal.operations
    .withStatus('applying', worktree)
    .find((operation) => operation.planId === planId || journal.operations.hasBegunWriting(operation.number));
  if (!open) return;
  throw new Problem(
    `I changed nothing, because operation ${open.number} must be settled first.`,
    'Fix what holds it up, then approve again.',
  );
}

async function settle(site: Site, operation: OperationRow): Promise<string> {
  const { repository, journal } = site;
  const { number, summary } = operation;
  const drop = (notice: string): string => {
    journal.operations.fail(number);
    return notice;
  };
  const rolledBack = `I was interrupted as I set out to ${summary}, before anything changed. I have rolled it back.`;

  const plan = readablePlan(journal.operations.planOf(number));
  if (!plan) {
    return drop(
      `${named(operation)} was interrupted, and its entry in my journal is damaged, so I left everything as it is. What it replaced is listed by \`git for-each-ref ${PINS}${number}\``,
    );
  }
  const push = pushOf(plan, site.hosted);
  if (!journal.operations.hasBegunWriting(number)) {
    if (!push || !(await confirmPush(site, push))) return drop(rolledBack);
    journal.operations.beginWriting(number);
  }
  const late = FILE_PARTS.flatMap((part) =>
    HoldingArea.leftOver(repository, part).flatMap((area) => area.empty(changesIn(plan, part), { wasCutShort: true })),
  );
  const remainder = await remainderOf(repository, plan);
  const reachesFurther = push || plan.forgets || plan.before.pullRequests.size > 0;
  if (!remainder.begun && !reachesFurther) return drop(rolledBack);

  late.push(...(await writeState(repository, remainder, reflogMessage(plan))));
  if (plan.before.files.size + plan.before.index.size > 0) await refreshIndex(repository);
  if (plan.forgets) await forgetOnRequest(site, plan.forgets);
  const failures = (await settlePullRequests(site.forge, plan)).flatMap((result) =>
    'failure' in result ? `I could not ${result.action} the pull request from ${result.wanted.head}` : [],
  );
  journal.operations.finish(number);
  return [`${named(operation)} was interrupted. ${outcome(remainder)}`, ...describeLateSaves(late), ...failures].join(
    '\n',
  );
}

function outcome({ spared, overtaken }: Remainder): string {
  const names = joined([...new Set(spared)]);
  if (overtaken) return `Since then ${names} moved, so I kept what it had done and left the rest undone.`;
  return `I have now finished it.${names ? ` I left alone what has changed since: ${names}` : ''}`;
}

function readablePlan(json: string): Plan | undefined {
  try {
    return decodePlan(json);
  } catch {
    return undefined;
  }
}
