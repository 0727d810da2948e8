import { createHash } from 'node:crypto';
import { accessSync, constants, statSync } from 'node:fs';
import path from 'node:path';
import { Config } from '../git/config.js';
import type { Repository } from '../git/repository.js';
import { Journal } from '../journal/journal.js';
import type { Readers } from '../journal/privacy.js';
import { Refusal } from '../text/problem.js';

export interface LocalJournal {
  journal: Journal;
  /** Set where this user cannot write: the refusal to give for any change. */
  readOnly?: Refusal;
}

/** A checkout's journal. Where it or the repository cannot be written, a copy that serves for questions. */
export async function openLocalJournal(repository: Repository, stateDirectory: string): Promise<LocalJournal> {
  const { commonDir, gitDir } = repository.location;
  const folder = path.join(commonDir, 'mulligan');
  const places = [commonDir, gitDir, path.join(commonDir, 'objects'), folder, path.join(folder, 'journal.sqlite')];
  const closed = places.find(isClosedToWriting);
  if (!closed) return { journal: new Journal(folder, await readersOf(repository)) };
  const name = createHash('sha256').update(commonDir).digest('hex').slice(0, 16);
  return {
    journal: new Journal(folder, { conversationsIn: path.join(stateDirectory, 'read-only', `${name}.sqlite`) }),
    readOnly: new Refusal(
      `This repository is read-only for you, so I can answer questions but change nothing. I cannot write to ${closed}`,
      'Get write access there and start me again, or make the change in a clone of your own.',
    ),
  };
}

function isClosedToWriting(place: string): boolean {
  try {
    accessSync(place, constants.W_OK);
    return false;
  } catch (error) {
    return ['EACCES', 'EPERM', 'EROFS'].includes((error as NodeJS.ErrnoException).code ?? '');
  }
}

/** People who share a repository must share its journal too, or one could overrun another's unfinished operation. */
async function readersOf(repository: Repository): Promise<Readers> {
  const GROUP_WRITES = 0o020;
  if (!(statSync(repository.location.commonDir).mode & GROUP_WRITES)) return 'owner';
  const shared = (await Config.read(repository)).get('core.sharedrepository') ?? '';
  return /^(group|all|world|everybody|true|yes|on|0*[12]|0?[67][67][0-7])$/i.test(shared) ? 'group' : 'owner';
}
