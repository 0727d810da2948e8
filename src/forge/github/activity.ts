import type { ObjectId, RefName } from '../../git/names.js';
import type { Activity, Forge } from '../forge.js';
import type { Client } from './client.js';

const idOrNull = (id: string): ObjectId | null => (/^0+$/.test(id) ? null : (id as ObjectId));

export async function listActivity(
  { octokit, repository }: Client,
  { ref, since }: Parameters<Forge['activity']>[0],
): Promise<Activity[]> {
  const changes: Activity[] = [];
  const pages = octokit.paginate.iterator(octokit.repos.listActivities, { ...repository, ref, per_page: 100 });
  for await (const page of pages) {
    for (const row of page.data) {
      const at = Date.parse(row.timestamp);
      if (at < since) return changes;
      changes.push({
        ref: row.ref as RefName,
        from: idOrNull(row.before),
        to: idOrNull(row.after),
        isForced: row.activity_type === 'force_push',
        at,
        actor: row.actor?.login ?? null,
      });
    }
  }
  return changes;
}
