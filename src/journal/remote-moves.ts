import type { ObjectId, RefName } from '../git/names.js';
import type { Database } from './database.js';

/** A change to one of the remote's refs, noticed by comparing two fetches. */
export interface RemoteMoveRow {
  id: number;
  ref: RefName;
  fromId: ObjectId | null;
  toId: ObjectId | null;
  kind: 'created' | 'advanced' | 'forced' | 'deleted';
  /** It happened some time after `after`, and no later than `at`. */
  after: number;
  at: number;
  /** The bot's own operation that did it, if one did. */
  operation: number | null;
}

/** A snapshot of the remote's refs, taken at `lastAt`. `firstAt` is how far back the record of moves goes. */
export interface Sighting {
  firstAt: number;
  lastAt: number;
  /** JSON: every ref and its id. */
  refs: string;
}

const COLUMNS = 'id, ref, fromId, toId, kind, after, at, operation';

/** A hosted clone's record of how the remote's refs have moved, which stands in for the remote's reflog. */
export class RemoteMoves {
  constructor(private readonly database: Database) {}

  lastSnapshot(): Sighting | undefined {
    return this.database.prepare<[], Sighting>('SELECT firstAt, lastAt, refs FROM sighting').get();
  }

  record(sighting: Sighting, moves: readonly Omit<RemoteMoveRow, 'id'>[]): void {
    const insert = this.database.prepare(
      'INSERT INTO remoteMoves (ref, fromId, toId, kind, after, at, operation) VALUES (:ref, :fromId, :toId, :kind, :after, :at, :operation)',
    );
    this.database.transaction(() => {
      for (const move of moves) insert.run(move);
      this.database.prepare('INSERT OR REPLACE INTO sighting VALUES (1, :firstAt, :lastAt, :refs)').run(sighting);
    });
  }

  /** Newest first; of one ref, or of all. */
  of(ref?: RefName): RemoteMoveRow[] {
    return this.database
      .prepare<[{ ref: string | null }], RemoteMoveRow>(
        `SELECT ${COLUMNS} FROM remoteMoves WHERE :ref IS NULL OR ref = :ref ORDER BY id DESC`,
      )
      .all({ ref: ref ?? null });
  }

  /** Other people's force-pushes and deletions that nobody has been told of, oldest first. */
  unannounced(): RemoteMoveRow[] {
    return this.database
      .prepare<[], RemoteMoveRow>(
        `SELECT ${COLUMNS} FROM remoteMoves WHERE NOT announced AND operation IS NULL AND kind IN ('forced', 'deleted') ORDER BY id`,
      )
      .all();
  }

  markAnnounced(id: number): void {
    this.database.prepare('UPDATE remoteMoves SET announced = 1 WHERE id = ?').run(id);
  }
}
