/** Pending writes over values that are loaded only when asked for. */
export class Overlay<K, V> {
  readonly written = new Map<K, V>();
  private readonly loaded = new Map<K, V>();

  constructor(private readonly load: (keys: K[]) => Map<K, V> | Promise<Map<K, V>>) {}

  /** The values in the repository itself. */
  async original(keys: Iterable<K>): Promise<Map<K, V>> {
    const wanted = [...new Set(keys)];
    const missing = wanted.filter((key) => !this.loaded.has(key));
    if (missing.length > 0) for (const [key, value] of await this.load(missing)) this.loaded.set(key, value);
    return new Map(wanted.map((key) => [key, this.loaded.get(key) as V]));
  }

  async read(keys: Iterable<K>): Promise<Map<K, V>> {
    const values = await this.original(keys);
    for (const key of values.keys()) if (this.written.has(key)) values.set(key, this.written.get(key) as V);
    return values;
  }

  write(values: Iterable<readonly [K, V]>): void {
    for (const [key, value] of values) this.written.set(key, value);
  }

  /** Both sides of every write that changes something. `reconcile` sees all the originals at once, and may correct them. */
  async changes(
    same: (a: V, b: V) => boolean,
    reconcile = (originals: Map<K, V>): Map<K, V> => originals,
  ): Promise<[before: Map<K, V>, after: Map<K, V>]> {
    const original = reconcile(await this.original(this.written.keys()));
    const changed = [...this.written].filter(([key, value]) => !same(original.get(key) as V, value));
    return [new Map(changed.map(([key]) => [key, original.get(key) as V])), new Map(changed)];
  }
}
