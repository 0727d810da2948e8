import { restoreStep } from '../answers/remote-history.js';
import { isBranch, shortName } from '../git/names.js';
import { HOSTED_REMOTE } from '../plan/plan.js';
import { text } from '../reply/blocks.js';
import { Report } from '../resolvers/context.js';
import { describeRemoteMove, remoteHistory, whenItMoved } from '../resolvers/remote-history.js';
import type { Draft } from '../workspace/view/draft.js';
import type { Workspace } from '../workspace/workspace.js';
import { newId } from './conversation.js';
import type { Alarm } from './messages.js';
import { requestOf } from './request.js';

/** Fetches, and gives the force-pushes to and deletions of protected branches that nobody has been told of. */
export async function watch(workspace: Workspace): Promise<Alarm[]> {
  await workspace.catchUp(undefined);
  const { journal } = workspace;
  const losses = journal.remoteMoves.unannounced();
  if (losses.length === 0) return [];
  const draft = (await workspace.draft()) as Draft;
  const forge = workspace.forge(draft);
  const recollection = {
    draft,
    repository: draft.repository,
    journal,
    forge,
    network: workspace.network(undefined),
    report: new Report(),
  };
  const alarms: Alarm[] = [];
  for (const move of losses) {
    // Rules that cannot be read make a plan careful, but are no reason to raise an alarm.
    const rules = isBranch(move.ref) ? await forge?.rulesOf(shortName(move.ref)) : undefined;
    if (!draft.remotes.isProtected(HOSTED_REMOTE, move.ref) && !(rules?.isProtected && !rules.unreadable)) {
      journal.remoteMoves.markAnnounced(move.id);
      continue;
    }
    const actor = (await remoteHistory(recollection, move.ref)).find(
      ({ kind, fromId }) => kind === move.kind && fromId === move.fromId,
    )?.actor;
    const restoreChoiceId = newId('k');
    journal.conversations.offer(restoreChoiceId, JSON.stringify(requestOf(restoreStep(move))));
    const what = await describeRemoteMove(draft.repository, { ...move, actor });
    const isKept = move.fromId && (await draft.repository.objects.info(move.fromId));
    const outlook = isKept
      ? 'Nothing is lost: I have kept what it had, and can put it back.'
      : 'What it had went with my old clone, so look for it in a checkout that has not fetched since.';
    alarms.push({
      id: move.id,
      restoreChoiceId,
      blocks: [text(`The protected branch ${what}`), text(`That was ${whenItMoved(move)}. ${outlook}`)],
    });
  }
  return alarms;
}
