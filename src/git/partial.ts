import { newlineTerminated } from './bytes.js';
import type { Config } from './config.js';
import type { ObjectId } from './names.js';
import { fetchRemote, ONLY_WHAT_IS_ASKED } from './network.js';
import type { Repository } from './repository.js';

// Well within every platform's limit on arguments.
const MOST_PER_FETCH = 400;

/** The remote that a partial clone gets its missing objects from. */
export function promisor(config: Config): string | undefined {
  return config.get('extensions.partialclone') ?? config.remotes.find((name) => config.flag(`remote.${name}.promisor`));
}

/** Which of these blobs are here. Asked the usual way, a partial clone would go to its remote for each of the others. */
export async function storedBlobs(
  repository: Repository,
  config: Config,
  ids: readonly ObjectId[],
): Promise<Set<ObjectId>> {
  if (ids.length === 0 || !promisor(config)) {
    const found = await Promise.all(ids.map((id) => repository.objects.info(id)));
    return new Set(ids.filter((_, i) => found[i]));
  }
  const list = ['rev-list', '--objects', '--no-object-names', '--missing=allow-any', '--ignore-missing', '--stdin'];
  return new Set((await repository.lines(list, { input: newlineTerminated(ids) })) as ObjectId[]);
}

/** Gets the blobs that a partial clone lacks together, where reading them would make one connection each. */
export async function fetchMissingBlobs(
  repository: Repository,
  config: Config,
  ids: readonly ObjectId[],
): Promise<void> {
  const remote = promisor(config);
  if (!remote) return;
  const stored = await storedBlobs(repository, config, ids);
  const missing = [...new Set(ids)].filter((id) => !stored.has(id));
  // Without negotiation: a remote that hears which commits we have takes it that we have their files too.
  const settings = ['fetch.negotiationAlgorithm=noop'];
  const flags = [...ONLY_WHAT_IS_ASKED, '--filter=blob:none'];
  while (missing.length > 0)
    await fetchRemote(repository, remote, { settings, flags, refspecs: missing.splice(0, MOST_PER_FETCH) });
}
