// Ships the prebuilt SQLite addon that src/journal/driver.ts loads where Node has no node:sqlite.
// As a dependency, its package would run an install script for every user, and npm cannot limit that to Node 20.
import { cpSync, rmSync } from 'node:fs';

const FOLDER = 'dist/sqlite';

rmSync(FOLDER, { recursive: true, force: true });
for (const name of ['LICENSE', 'prebuilds']) {
  cpSync(`node_modules/@photostructure/sqlite/${name}`, `${FOLDER}/${name}`, { recursive: true });
}
