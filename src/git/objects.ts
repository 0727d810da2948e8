import { createHash } from 'node:crypto';
import { Problem } from '../text/problem.js';
import { type ObjectId, shortId } from './names.js';
import { type GitObject, ObjectReader, type ObjectType } from './object-reader.js';
import { buildPack, type HashName } from './pack.js';
import { type Place, runGit } from './process.js';

const CACHE_BYTES = 32 * 2 ** 20;
// The number at which git itself keeps a fetched pack instead of loosening it.
const LOOSE_LIMIT = 100;

export class MissingObject extends Problem {
  constructor(id: ObjectId) {
    super(`The object ${shortId(id)} is missing from the repository.`, 'Run `git fsck` to see what is damaged.');
  }
}

/**
 * The object database. A write is only hashed and held in memory until git next needs to see it,
 * so a long rewrite costs one process, not several a commit.
 */
export class Objects {
  readonly emptyTree: ObjectId;
  readonly emptyBlob: ObjectId;
  /** What git's plumbing takes for "absent". */
  readonly nullId: string;
  private readonly reader: ObjectReader;
  private readonly unwritten = new Map<ObjectId, GitObject>();
  private readonly cache = new Map<ObjectId, GitObject>();
  private readonly reading = new Map<ObjectId, Promise<GitObject | null>>();
  private cachedBytes = 0;
  private flushing: Promise<void> = Promise.resolve();

  constructor(
    private readonly place: Place,
    readonly hashName: HashName,
  ) {
    this.reader = new ObjectReader(place, () => this.clearCache());
    this.emptyTree = this.hash('tree', Buffer.alloc(0));
    this.emptyBlob = this.hash('blob', Buffer.alloc(0));
    this.nullId = '0'.repeat(this.emptyTree.length);
  }

  hash(type: ObjectType, content: Buffer): ObjectId {
    return createHash(this.hashName).update(`${type} ${content.length}\0`).update(content).digest('hex') as ObjectId;
  }

  write(type: ObjectType, content: Buffer): ObjectId {
    const id = this.hash(type, content);
    this.unwritten.set(id, { id, type, size: content.length, content });
    return id;
  }

  async read(id: ObjectId): Promise<Buffer> {
    const known = this.unwritten.get(id) ?? this.cache.get(id);
    if (known) return known.content;
    const reading = this.reading.get(id) ?? this.reader.request('contents', id);
    this.reading.set(id, reading);
    const object = await reading.finally(() => this.reading.delete(id));
    if (!object) throw new MissingObject(id);
    if (object.type !== 'blob' && !this.cache.has(id)) this.remember(id, object);
    return object.content;
  }

  /** An object's type and size. Never cached, because garbage collection may have removed the object since. */
  async info(id: ObjectId): Promise<Pick<GitObject, 'type' | 'size'> | null> {
    return this.unwritten.get(id) ?? this.reader.request('info', id);
  }

  async missing(ids: Iterable<ObjectId>): Promise<ObjectId[]> {
    const all = [...ids];
    const found = await Promise.all(all.map((id) => this.info(id)));
    return all.filter((_, i) => !found[i]);
  }

  /** What `start` followed by steps such as ~2 or ^2 leads to. */
  async commitFrom(start: ObjectId, steps: string): Promise<ObjectId | null> {
    await this.flush();
    return (await this.reader.request('info', `${start}${steps}^{commit}`))?.id ?? null;
  }

  isInMemory(id: ObjectId): boolean {
    return this.unwritten.has(id) || this.cache.has(id);
  }

  /** Unlike `info`, this answers from the cache where it can. */
  async typeOf(id: ObjectId): Promise<ObjectType | undefined> {
    return (this.cache.get(id) ?? (await this.info(id)))?.type;
  }

  flush(): Promise<void> {
    const flushed = this.flushing.then(() => this.writePack());
    this.flushing = flushed.catch(() => {});
    return flushed;
  }

  close(): void {
    this.reader.close();
  }

  private async writePack(): Promise<void> {
    const batch = [...this.unwritten];
    if (batch.length === 0) return;
    const input = buildPack(
      batch.map(([, object]) => object),
      this.hashName,
    );
    try {
      await runGit(this.place, batch.length < LOOSE_LIMIT ? ['unpack-objects', '-q'] : ['index-pack', '--stdin'], {
        input,
      });
      for (const [id, object] of batch) if (object.type === 'commit') this.remember(id, object);
    } finally {
      // Drop them after a failure too, or a full disk would make every later command fail on the same flush.
      for (const [id] of batch) this.unwritten.delete(id);
    }
  }

  private remember(id: ObjectId, object: GitObject): void {
    if (this.cachedBytes > CACHE_BYTES) this.clearCache();
    this.cache.set(id, object);
    this.cachedBytes += object.size;
  }

  private clearCache(): void {
    this.cache.clear();
    this.cachedBytes = 0;
  }
}
