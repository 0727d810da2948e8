import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Database } from '../../src/journal/connection.js';
import { storageProblem } from '../../src/journal/database.js';
import { packagePath } from '../../src/package-root.js';
import { World } from '../support/world.js';
import { placeOf, run } from '../terminal/command.js';

function open(file = path.join(World.create('', { start: false }).root, 'test.sqlite')) {
  const database = new Database(file, 0);
  onTestFinished(() => database.close());
  return database;
}
const withNotes = () => open().exec('CREATE TABLE notes (text TEXT, at INTEGER)');
const texts = (database: Database) => database.prepare('SELECT text FROM notes').pluck().all();

function adviceFor(work: () => unknown) {
  try {
    work();
  } catch (error) {
    return storageProblem(error, 'FILE')?.reason;
  }
  return 'it did not fail';
}

test('values come back as they went in, in plain objects', () => {
  const database = withNotes();
  const row = { text: 'café 🙂', at: 1_800_000_000_000 };
  const insert = database.prepare('INSERT INTO notes VALUES (:text, :at)');
  expect(insert.run({ ...row, unused: true })).toMatchObject({ changes: 1, lastInsertRowid: 1 });
  insert.run({ text: 'a\0b', at: null });
  expect(database.prepare('SELECT * FROM notes').all()).toStrictEqual([row, { text: 'a\ufffdb', at: null }]);
  expect(database.prepare('SELECT typeof(at) FROM notes').pluck().get()).toBe('integer');
  expect(database.prepare('SELECT * FROM notes WHERE at = ?').get(1)).toBeUndefined();
});

test('a transaction that throws leaves nothing, of one inside it either', () => {
  const database = withNotes();
  const add = (text: string) =>
    database.transaction(() => database.prepare('INSERT INTO notes VALUES (?, 0)').run(text));
  expect(() =>
    database.transaction(() => {
      add('lost');
      throw new Error('stop');
    }),
  ).toThrow('stop');
  add('kept');
  expect(texts(open(database.name))).toEqual(['kept']);
});

describe('a failure has the same words on either driver', () => {
  test('a held lock, after which both go on', () => {
    const holder = withNotes();
    const other = open(holder.name);
    expect(texts(other)).toEqual([]);
    holder.exec("BEGIN EXCLUSIVE; INSERT INTO notes VALUES ('first', 0)");
    expect(adviceFor(() => texts(other))).toBe('Another Mulligan is holding the journal.');
    expect(adviceFor(() => other.transaction(() => {}))).toBe('Another Mulligan is holding the journal.');
    holder.exec('COMMIT');
    other.transaction(() => other.exec("INSERT INTO notes VALUES ('second', 0)"));
    holder.exec("INSERT INTO notes VALUES ('third', 0)");
    expect(texts(other)).toEqual(['first', 'second', 'third']);
  });

  test('a full disk', () => {
    const database = withNotes().exec('PRAGMA max_page_count = 3');
    const write = () => database.prepare('INSERT INTO notes VALUES (?, 0)').run('x'.repeat(100_000));
    expect(adviceFor(() => database.transaction(write))).toBe('The disk is full.');
  });

  test('damage that shows only when rows are read', () => {
    const database = withNotes();
    database.close();
    fs.writeFileSync(database.name, fs.readFileSync(database.name).fill(0xff, 4096));
    expect(adviceFor(() => texts(open(database.name)))).toBe('My journal is damaged: FILE');
  });

  test('a file that cannot be opened', () => {
    expect(adviceFor(() => open(path.join(withNotes().name, 'inside')))).toBe(
      'I could not write where I need to (unable to open database file).',
    );
  });
});

test('the command prints no warning', () => {
  expect(run(World.create(), ['status'])).toMatchObject({ status: 0, stderr: '' });
});

test.each(['missing', 'damaged'])('an addon that is %s is named with the cure, where Node needs it', (fault) => {
  const world = World.create();
  const copy = path.join(world.root, 'install');
  for (const name of ['package.json', 'data', 'dist'])
    fs.cpSync(packagePath(name), path.join(copy, name), { recursive: true });
  const spoil = fault === 'missing' ? '-delete' : '-exec truncate --size 10 {} +';
  world.sh(`find ../install -name '*.node' ${spoil}`);
  const launch = path.join(copy, 'dist/adapters/cli/launch.cjs');
  const result = spawnSync(process.execPath, [launch, '--json', 'status'], { ...placeOf(world), encoding: 'utf8' });
  const { kind, text } = JSON.parse(result.stdout);
  if (isBuiltin('node:sqlite')) expect(kind, text).toBe('answer');
  else expect(text.replaceAll('\n', ' ')).toMatch(/no SQLite of its own.*did not load.*Node 22 or later.*npm ci/);
});

test('nothing that users install has an install script, and the tools that have one are denied it', () => {
  const read = (name: string) => JSON.parse(fs.readFileSync(packagePath(name), 'utf8'));
  const packages: [string, { hasInstallScript?: true; dev?: true }][] = Object.entries(
    read('package-lock.json').packages,
  );
  const scripted = packages.filter(([, { hasInstallScript }]) => hasInstallScript);
  expect(scripted.filter(([, { dev }]) => !dev)).toEqual([]);
  expect(read('package.json').allowScripts).toEqual(
    Object.fromEntries(scripted.map(([place]) => [place.split('node_modules/').at(-1), false])),
  );
});
