import { closeSync, existsSync, fstatSync, openSync, readSync } from 'node:fs';
import path from 'node:path';
import { decodeBytes, encodeBytes } from './bytes.js';
import type { RepoPath } from './names.js';
import type { Environment } from './process.js';
import type { Repository } from './repository.js';

const TAB = 0x09;
const CHECKSUM_BYTES = 32;

const lastListing = new WeakMap<Repository, { stamp: string; listing: Promise<IndexListing> }>();

/** The output of `git ls-files --stage`, searched in place: it is sorted by path, and may have 100,000 rows. */
export class IndexListing {
  private allPaths: readonly RepoPath[] | undefined;

  private constructor(private readonly output: Buffer) {}

  /** Git is asked again only once the index has changed. `env` may name another index. */
  static of(repository: Repository, env?: Environment): Promise<IndexListing> {
    const stamp = env ? undefined : stampOf(repository);
    const last = lastListing.get(repository);
    if (last && last.stamp === stamp) return last.listing;
    const listing = repository
      .run(['ls-files', '-z', '--stage', '-v'], { env })
      .then(({ stdout }) => new IndexListing(stdout));
    if (stamp) {
      lastListing.set(repository, { stamp, listing });
      listing.catch(() => lastListing.delete(repository));
    }
    return listing;
  }

  get paths(): readonly RepoPath[] {
    this.allPaths ??= decodeBytes(this.output)
      .split('\0')
      .map((row) => row.slice(row.indexOf('\t') + 1) as RepoPath)
      .filter((file, i, all) => file !== '' && file !== all[i - 1]);
    return this.allPaths;
  }

  /** "TAG MODE ID STAGE" for each of a file's entries. */
  entriesOf(file: RepoPath): string[] {
    return this.rowsStarting(`${file}\0`).map(({ tab, start }) => this.output.toString('latin1', start, tab));
  }

  pathsUnder(folder: RepoPath): RepoPath[] {
    return this.rowsStarting(`${folder}/`).map(
      ({ tab, end }) => decodeBytes(this.output.subarray(tab + 1, end)) as RepoPath,
    );
  }

  private rowsStarting(text: string): Row[] {
    const { output } = this;
    const prefix = encodeBytes(text);
    const order = ({ tab, end }: Row): number =>
      output.compare(prefix, 0, prefix.length, tab + 1, Math.min(tab + 1 + prefix.length, end + 1));
    let [low, high] = [0, output.length];
    while (low < high) {
      const row = this.rowAt((low + high) >>> 1);
      if (order(row) < 0) low = row.end + 1;
      else high = row.start;
    }
    const rows: Row[] = [];
    while (low < output.length) {
      const row = this.rowAt(low);
      if (order(row) !== 0) break;
      rows.push(row);
      low = row.end + 1;
    }
    return rows;
  }

  private rowAt(offset: number): Row {
    const start = offset === 0 ? 0 : this.output.lastIndexOf(0, offset - 1) + 1;
    return { start, tab: this.output.indexOf(TAB, start), end: this.output.indexOf(0, start) };
  }
}

interface Row {
  start: number;
  tab: number;
  end: number;
}

/** A cache key that changes with the index. Undefined in a sparse checkout, whose listing depends on the files too. */
function stampOf({ location: { gitDir } }: Repository): string | undefined {
  const file = path.join(gitDir, 'index');
  if (process.env.GIT_INDEX_FILE || existsSync(path.join(gitDir, 'info/sparse-checkout')) || !existsSync(file))
    return undefined;
  const descriptor = openSync(file, 'r');
  try {
    const { ino, size, mtimeMs, ctimeMs } = fstatSync(descriptor);
    const checksum = Buffer.alloc(CHECKSUM_BYTES);
    readSync(descriptor, checksum, 0, CHECKSUM_BYTES, Math.max(0, size - CHECKSUM_BYTES));
    return [ino, size, mtimeMs, ctimeMs, checksum.toString('hex')].join();
  } finally {
    closeSync(descriptor);
  }
}
