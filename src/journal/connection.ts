import { statSync } from 'node:fs';
import { type DatabaseSync, type Prepared, sqlite } from './driver.js';

/** The failures that have advice of their own, by SQLite's number and its standard words. */
const FAILURES = [
  [5, 'SQLITE_BUSY', 'database is locked'],
  [8, 'SQLITE_READONLY', 'attempt to write a readonly database'],
  [10, 'SQLITE_IOERR', 'disk I/O error'],
  [11, 'SQLITE_CORRUPT', 'database disk image is malformed'],
  [13, 'SQLITE_FULL', 'database or disk is full'],
  [14, 'SQLITE_CANTOPEN', 'unable to open database file'],
  [26, 'SQLITE_NOTADB', 'file is not a database'],
] as const;

/** The drivers word their errors differently, and the addon gives no number for one that comes while reading rows. */
function withUniformErrors<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    const { errcode = 0, message } = error as Error & { errcode?: number };
    const known = FAILURES.find(
      ([number, code, words]) =>
        (errcode & 0xff) === number ||
        message.endsWith(words) ||
        (code === 'SQLITE_CORRUPT' && message.startsWith('malformed database schema')),
    );
    throw known ? Object.assign(new Error(known[2], { cause: error }), { code: known[1] }) : error;
  }
}

/** Some drivers cut text short at a NUL, and some do not. */
const storable = (value: unknown): unknown => (typeof value === 'string' ? value.replaceAll('\0', '\ufffd') : value);

/** A statement takes values in order, or one object with a value for each `:name`. */
export class Statement<Values extends unknown[], Row> {
  constructor(
    private readonly prepared: Prepared,
    private readonly names: readonly string[],
    private readonly read = (row: Record<string, unknown>): unknown => ({ ...row }),
  ) {}

  /** The same statement, giving the first column in place of each row. */
  pluck(): Statement<Values, Row> {
    return new Statement(this.prepared, this.names, (row) => Object.values(row)[0]);
  }

  all(...values: Values): Row[] {
    return withUniformErrors(() => this.prepared.all(...this.bound(values))).map(this.read) as Row[];
  }

  get(...values: Values): Row | undefined {
    return this.all(...values)[0];
  }

  run(...values: Values): ReturnType<Prepared['run']> {
    return withUniformErrors(() => this.prepared.run(...this.bound(values)));
  }

  private bound(values: Values): unknown[] {
    if (this.names.length === 0) return values.map(storable);
    const given = values[0] as Record<string, unknown>;
    return [Object.fromEntries(this.names.map((name) => [name, storable(given[name])]))];
  }
}

const inodeOf = (file: string): bigint | undefined =>
  file === ':memory:' ? undefined : statSync(file, { bigint: true, throwIfNoEntry: false })?.ino;

/** One SQLite connection that behaves the same on either driver. */
export class Database {
  private connection: DatabaseSync;
  private inode: bigint | undefined;
  private readonly statements = new Map<string, Statement<unknown[], unknown>>();
  private isOpen = true;
  private isInTransaction = false;

  /** `patienceMs` is how long to wait for another process's lock. */
  constructor(
    readonly name: string,
    private readonly patienceMs = 15_000,
  ) {
    this.connection = this.connect();
  }

  /** Whether it is closed, or its name now leads to another file or to none. SQLite would go on using the old one. */
  get isDetached(): boolean {
    return this.inode !== inodeOf(this.name) || !this.isOpen;
  }

  /** Reopens the path, which may now be another file. */
  reconnect(): void {
    this.close();
    this.connection = this.connect();
    this.isOpen = true;
  }

  private connect(): DatabaseSync {
    const driver = sqlite();
    const connection = withUniformErrors(() => new driver.DatabaseSync(this.name));
    withUniformErrors(() => connection.exec(`PRAGMA busy_timeout = ${this.patienceMs}`));
    this.inode = inodeOf(this.name);
    return connection;
  }

  exec(sql: string): this {
    withUniformErrors(() => this.connection.exec(sql));
    return this;
  }

  prepare<Values extends unknown[] = unknown[], Row = unknown>(sql: string): Statement<Values, Row> {
    if (!this.statements.has(sql)) {
      const prepared = withUniformErrors(() => this.connection.prepare(sql));
      this.statements.set(sql, new Statement(prepared, sql.match(/(?<=:)[a-z]\w*/gi) ?? []));
    }
    return this.statements.get(sql) as Statement<Values, Row>;
  }

  /** All of the writes or none. Inside another transaction, they become part of that one. */
  transaction(writes: () => void): void {
    if (this.isInTransaction) {
      writes();
      return;
    }
    this.exec('BEGIN IMMEDIATE');
    this.isInTransaction = true;
    try {
      writes();
      this.exec('COMMIT');
    } catch (error) {
      try {
        this.exec('ROLLBACK');
      } catch {
        // After some failures, such as a full disk, SQLite has rolled back by itself.
      }
      throw error;
    } finally {
      this.isInTransaction = false;
    }
  }

  close(): void {
    if (this.isOpen) this.connection.close();
    this.isOpen = false;
    this.statements.clear();
  }
}
