// Refs read from their files (gitrepository-layout), because starting git costs more than the rest of a preview.
// Every reader gives undefined for whatever is out of the ordinary, and git is then asked. Only git writes refs.
import { existsSync, lstatSync, readdirSync } from 'node:fs';
import type { ObjectId, RefName } from './names.js';
import type { Repository } from './repository.js';
import { isAbsent, readIfThere } from './small-files.js';

type Location = Repository['location'];

export interface RefList {
  ids: Map<RefName, ObjectId>;
  /** Symbolic refs such as origin/HEAD, which `ids` leaves out. */
  aliases: Map<RefName, RefName>;
}

interface PackedRefs {
  text: string;
  ids: Map<RefName, ObjectId>;
  /** What each packed tag's object leads to in the end, which for a commit is itself. */
  peeled: Map<ObjectId, ObjectId>;
}

const REF_FILE = /^(?:([0-9a-f]{40}|[0-9a-f]{64})|ref: (refs\/\S+))\n$/;
const ORDINARY_NAME = /^\w(?:[\w+-]|\.(?!\.|lock$|$))*$/;
// With more loose refs than this, git reads them faster than we do.
const MOST_LOOSE = 300;

const lastPacked = new WeakMap<Location, PackedRefs>();

export const usesReftable = ({ commonDir }: Pick<Location, 'commonDir'>): boolean =>
  existsSync(`${commonDir}/reftable`);

function orUndefined<T>(location: Location, read: () => T | undefined): T | undefined {
  try {
    return usesReftable(location) ? undefined : read();
  } catch {
    return undefined;
  }
}

export function headFromFile(location: Location): RefName | ObjectId | undefined {
  return orUndefined(location, () => {
    const file = `${location.gitDir}/HEAD`;
    const [, id, branch] = (lstatSync(file).isFile() && REF_FILE.exec(readIfThere(file) ?? '')) || [];
    const isChain = branch && readIfThere(`${location.commonDir}/${branch}`)?.startsWith('ref:');
    return isChain ? undefined : ((id ?? branch) as RefName | ObjectId | undefined);
  });
}

/** The refs under these folders, in git's order. */
export function refsFromFiles(location: Location, prefixes: readonly string[]): RefList | undefined {
  return orUndefined(location, () => {
    const folders = prefixes.map((prefix) => prefix.replace(/\/?$/, '/'));
    const loose = looseNames(location, folders);
    if (!loose) return undefined;
    // Loose ones first, as git does: a ref that is being packed meanwhile is then seen in one place or the other.
    const contents = loose.map((name) => [name, readIfThere(`${location.commonDir}/${name}`)] as const);
    const all = new Map(packedRefs(location).ids);
    const aliases = new Map<RefName, RefName>();
    for (const [name, content] of contents) {
      const [, id, target] = REF_FILE.exec(content ?? '') ?? [];
      if (id && /[^0]/.test(id)) all.set(name, id as ObjectId);
      else if (target) aliases.set(name, target as RefName);
      else return undefined;
    }
    if ([...aliases.values()].some((target) => !all.has(target) || aliases.has(target))) return undefined;
    const names = [...all.keys()].filter((name) => !aliases.has(name) && folders.some((at) => name.startsWith(at)));
    return { ids: new Map(names.sort().map((name) => [name, all.get(name) as ObjectId])), aliases };
  });
}

export const hasNoLog = (location: Location, ref: RefName): boolean =>
  orUndefined(location, () => !existsSync(`${location.commonDir}/logs/${ref}`)) ?? false;

export function packedTagTargets(location: Location): ReadonlyMap<ObjectId, ObjectId> {
  return orUndefined(location, () => packedRefs(location).peeled) ?? new Map();
}

function looseNames({ commonDir }: Location, prefixes: readonly string[]): RefName[] | undefined {
  const names: RefName[] = [];
  const folders = [...prefixes];
  for (const folder of folders) {
    try {
      for (const entry of readdirSync(`${commonDir}/${folder}`, { withFileTypes: true })) {
        if (!ORDINARY_NAME.test(entry.name) || entry.isSymbolicLink() || names.length > MOST_LOOSE) return undefined;
        if (entry.isDirectory()) folders.push(`${folder}${entry.name}/`);
        else names.push(`${folder}${entry.name}` as RefName);
      }
    } catch (error) {
      if (!isAbsent(error)) throw error;
    }
  }
  return names;
}

function packedRefs(location: Location): PackedRefs {
  const text = readIfThere(`${location.commonDir}/packed-refs`) ?? '';
  const last = lastPacked.get(location);
  if (last?.text === text) return last;
  const packed: PackedRefs = { text, ids: new Map(), peeled: new Map() };
  const tellsTargets = /^#.* fully-peeled /.test(text);
  let id = '' as ObjectId;
  for (const row of text.split('\n')) {
    if (row === '' || row.startsWith('#')) continue;
    if (row.startsWith('^')) {
      packed.peeled.set(id, row.slice(1) as ObjectId);
      continue;
    }
    const space = row.indexOf(' refs/');
    if (space !== 40 && space !== 64) throw new Error('packed-refs is damaged');
    id = row.slice(0, space) as ObjectId;
    packed.ids.set(row.slice(space + 1) as RefName, id);
    if (tellsTargets && row.startsWith(' refs/tags/', space)) packed.peeled.set(id, id);
  }
  lastPacked.set(location, packed);
  return packed;
}
