import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { openDatabase } from '../../src/journal/database.js';
import { World } from '../support/world.js';

const FIRST = 'CREATE TABLE notes (text TEXT)';
const SECOND = "ALTER TABLE notes ADD COLUMN mood TEXT DEFAULT 'calm'";
const scratchFile = () => path.join(World.create('', { start: false }).root, 'test.sqlite');

test('migrations run once each and keep the data', () => {
  const file = scratchFile();
  openDatabase(file, [FIRST]).exec("INSERT INTO notes VALUES ('kept')").close();
  openDatabase(file, [FIRST, SECOND]).close();
  const database = openDatabase(file, [FIRST, SECOND]);
  expect(database.prepare('SELECT * FROM notes').all()).toEqual([{ text: 'kept', mood: 'calm' }]);
  database.close();
});

test('a migration that fails leaves the old version whole', () => {
  const file = scratchFile();
  openDatabase(file, [FIRST]).close();
  expect(() => openDatabase(file, [FIRST, `${SECOND}; NONSENSE`])).toThrow('syntax error');
  const database = openDatabase(file, [FIRST]);
  expect(database.prepare('PRAGMA table_info(notes)').all()).toHaveLength(1);
  database.close();
});

test('a newer journal is refused', () => {
  const file = scratchFile();
  openDatabase(file, [FIRST, SECOND]).close();
  expect(() => openDatabase(file, [FIRST])).toThrow('newer Mulligan');
});

test('a damaged journal is named, with the way on', () => {
  const file = scratchFile();
  fs.writeFileSync(file, 'not a database, and long enough to have a header'.repeat(10));
  expect(() => openDatabase(file, [FIRST])).toThrow(/damaged.*test\.sqlite.*Move that file aside/);
});
