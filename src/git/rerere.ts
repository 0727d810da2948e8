import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { encodeBytes } from './bytes.js';
import type { Config } from './config.js';
import { storeRawFiles } from './filters.js';
import { type IndexEntries, writeIndex } from './index-file.js';
import { writeBlobToFile } from './large-blobs.js';
import type { ObjectId, RepoPath } from './names.js';
import type { Repository } from './repository.js';
import { withScratchIndex, withScratchRepository } from './scratch.js';
import { readIfThere } from './small-files.js';

/** What `git rerere` makes of some conflicts. */
export interface Recalled {
  /** The raw content of each file for which git has recorded a resolution. */
  resolved: Map<RepoPath, ObjectId>;
  /** The conflicts with no recorded resolution, as the content of MERGE_RR. */
  pending: Buffer;
  /** What git would add to rr-cache so as to learn how those are resolved, by path from the common git folder. */
  preimages: Map<RepoPath, ObjectId>;
}

export function isRerereOn({ location }: Repository, config: Config): boolean {
  return config.flag('rerere.enabled', existsSync(path.join(location.commonDir, 'rr-cache')));
}

/** Each path of a MERGE_RR, with the folder in rr-cache that its conflict has, and the ending of its files there. */
export function parseMergeRr(text: string): Map<RepoPath, { folder: string; variant: string }> {
  const rows = [...text.matchAll(/([0-9a-f]+)(\.\d+)?\t([^\0]+)/g)];
  return new Map(rows.map(([, folder = '', variant = '', file]) => [file as RepoPath, { folder, variant }]));
}

/** Runs `git rerere` in a scratch repository, since it always writes. `marked` are the files with conflict markers. */
export function recordedResolutions(
  repository: Repository,
  marked: ReadonlyMap<RepoPath, ObjectId>,
  stages: IndexEntries,
): Promise<Recalled> {
  return withScratchRepository(repository, [], (scratch, gitDir) =>
    withScratchIndex(async (index, folder) => {
      const env = { ...scratch, ...index, GIT_WORK_TREE: folder };
      const [cache, list] = [path.join(gitDir, 'rr-cache'), path.join(gitDir, 'MERGE_RR')];
      const realCache = path.join(repository.location.commonDir, 'rr-cache');
      await writeIndex(repository, stages, env);
      for (const [file, blob] of marked) {
        mkdirSync(encodeBytes(path.dirname(`${folder}/${file}`)), { recursive: true });
        await writeBlobToFile(repository, blob, encodeBytes(`${folder}/${file}`));
      }
      const unresolved = async (): Promise<ReturnType<typeof parseMergeRr>> => {
        await repository.run(['-C', folder, '-c', 'rerere.enabled=true', '-c', 'rerere.autoUpdate=false', 'rerere'], {
          env,
        });
        return parseMergeRr(readIfThere(list) ?? '');
      };
      // The first run only names the conflicts, so that no more of the real cache is copied than concerns them.
      const all = await unresolved();
      for (const leftOver of [cache, list]) rmSync(leftOver, { recursive: true, force: true });
      for (const { folder: id } of all.values())
        if (existsSync(path.join(realCache, id)))
          cpSync(path.join(realCache, id), path.join(cache, id), { recursive: true });
      const left = await unresolved();

      const resolved = [...all.keys()].filter((file) => !left.has(file));
      const blobs = await storeRawFiles(
        repository,
        resolved.map((file) => `${folder}/${file}`),
      );
      const preimages = [...left.values()].flatMap(({ folder: id }) =>
        readdirSync(path.join(cache, id))
          .filter((name) => name.startsWith('preimage'))
          .map((name): [RepoPath, ObjectId] => [
            `rr-cache/${id}/${name}` as RepoPath,
            repository.objects.write('blob', readFileSync(path.join(cache, id, name))),
          ]),
      );
      return {
        resolved: new Map(resolved.map((file, i) => [file, blobs[i] as ObjectId])),
        pending: encodeBytes(readIfThere(list) ?? ''),
        preimages: new Map(preimages),
      };
    }),
  );
}
