/** Add to the end only: journals written by every release must open. Times are milliseconds since 1970. */
export const JOURNAL_MIGRATIONS: readonly string[] = [
  `
  CREATE TABLE plans (
    id TEXT PRIMARY KEY,
    status TEXT NOT NULL,
    conversation TEXT NOT NULL,
    worktree TEXT NOT NULL,
    expiresAt INTEGER NOT NULL,
    proposal TEXT NOT NULL,
    plan TEXT NOT NULL,
    at INTEGER NOT NULL
  );

  CREATE TABLE approvals (
    planId TEXT NOT NULL,
    person TEXT NOT NULL,
    at INTEGER NOT NULL,
    PRIMARY KEY (planId, person)
  );

  CREATE TABLE operations (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    planId TEXT NOT NULL,
    status TEXT NOT NULL,
    at INTEGER NOT NULL,
    worktree TEXT NOT NULL,
    conversation TEXT NOT NULL,
    requester TEXT NOT NULL,
    intent TEXT NOT NULL,
    summary TEXT NOT NULL,
    links TEXT NOT NULL,
    plan TEXT NOT NULL
  );
  CREATE UNIQUE INDEX oneOperationPerPlan ON operations (planId) WHERE status != 'failed';
  CREATE INDEX operationsByStatus ON operations (status, worktree);

  CREATE TABLE conversations (key TEXT PRIMARY KEY, at INTEGER NOT NULL, memory TEXT NOT NULL);
  CREATE TABLE choices (id TEXT PRIMARY KEY, at INTEGER NOT NULL, choice TEXT NOT NULL);

  CREATE TABLE events (
    at INTEGER NOT NULL,
    conversation TEXT NOT NULL,
    person TEXT NOT NULL,
    kind TEXT NOT NULL,
    detail TEXT NOT NULL
  );
  CREATE INDEX eventsByTime ON events (at);

  CREATE TABLE sighting (one INTEGER PRIMARY KEY, firstAt INTEGER NOT NULL, lastAt INTEGER NOT NULL, refs TEXT NOT NULL);
  CREATE TABLE remoteMoves (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    ref TEXT NOT NULL,
    fromId TEXT,
    toId TEXT,
    kind TEXT NOT NULL,
    after INTEGER NOT NULL,
    at INTEGER NOT NULL,
    operation INTEGER,
    announced INTEGER NOT NULL DEFAULT 0
  );
  CREATE INDEX remoteMovesByTime ON remoteMoves (at);
  `,
  'ALTER TABLE operations ADD COLUMN writing INTEGER NOT NULL DEFAULT 0',
  `
  ALTER TABLE operations ADD COLUMN reported INTEGER NOT NULL DEFAULT 0;
  ALTER TABLE operations ADD COLUMN mayArriveUntil INTEGER;
  ALTER TABLE operations ADD COLUMN lostAt INTEGER;
  ALTER TABLE operations ADD COLUMN pullRequests TEXT NOT NULL DEFAULT '[]';
  UPDATE operations SET reported = 1 WHERE status != 'applying';
  CREATE INDEX unreportedOperations ON operations (number) WHERE NOT reported;
  CREATE INDEX operationsInDoubt ON operations (mayArriveUntil) WHERE mayArriveUntil IS NOT NULL;
  `,
];
