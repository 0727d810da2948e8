import { existsSync } from 'node:fs';
import { parseAddress } from '../../git/address.js';
import { fullDamageCheck } from '../../git/damage.js';
import { copyInMemory, faultIn } from '../../journal/database.js';
import { journalFileIn } from '../../journal/journal.js';
import { JOURNAL_MIGRATIONS } from '../../journal/migrations.js';
import type { OperationRow } from '../../journal/operations.js';
import { Operations } from '../../journal/operations.js';
import { RemoteMoves } from '../../journal/remote-moves.js';
import { joined } from '../../text/phrases.js';
import { Problem } from '../../text/problem.js';
import { lostUndos } from './clone.js';
import { CloneFolder, setAsideName } from './clone-folder.js';

/** What a server keeps for one remote, in words. Throws a `Problem` for a fault, and changes nothing. */
export async function checkState(stateDirectory: string, url: string): Promise<string> {
  const folder = new CloneFolder(stateDirectory, parseAddress(url).url);
  const file = journalFileIn(folder.path);
  if (!existsSync(file)) {
    if (!folder.hasClone) return 'nothing yet; the first request makes a clone';
    throw new Problem(
      `Its journal is missing: ${file}`,
      'Put that file back. Otherwise the next request starts a new one, and earlier operations cannot be undone.',
    );
  }
  const fault = faultIn(file, JOURNAL_MIGRATIONS);
  if (fault) throw fault;
  const { hasFetched, done } = readJournal(file);
  if (!folder.hasClone) {
    if (!hasFetched) return 'no clone yet; the first request makes one';
    throw new Problem(
      `Its clone is missing: ${folder.clone}`,
      'Put it back. Otherwise the next request makes a new one, and says which undos went with it.',
    );
  }
  const damage = await fullDamageCheck(folder.clone);
  if (damage)
    throw new Problem(
      `Its clone is damaged: ${folder.clone}\nGit said: ${damage}`,
      `The server makes a new one when a request meets the damage. To have that now, rename it to ${setAsideName()}`,
    );
  const lost = done.flatMap(({ number, lostAt }) => (lostAt === null ? [] : number));
  const setAside = folder.clonesSetAside();
  return [
    'the clone and the journal are whole',
    ...(setAside.length > 0 ? [`set aside in ${folder.path}: ${joined(setAside)}`] : []),
    ...(lost.length > 0 ? [lostUndos(lost)] : []),
  ].join('; ');
}

function readJournal(file: string): { hasFetched: boolean; done: OperationRow[] } {
  const copy = copyInMemory(file, JOURNAL_MIGRATIONS);
  if (!copy) throw new Problem(`I cannot read its journal: ${file}`, 'Check its permissions, or move it aside.');
  try {
    return {
      hasFetched: new RemoteMoves(copy).lastSnapshot() !== undefined,
      done: new Operations(copy).withStatus('done', ''),
    };
  } finally {
    copy.close();
  }
}
