import type { IntentName } from '../language/intent.js';
import type { Answer } from './answer.js';
import { bisect } from './bisect/bisect.js';
import { help } from './help.js';
import { listBranches } from './list-branches.js';
import { log } from './log.js';
import { reflog } from './reflog.js';
import { status } from './status.js';

export const ANSWERS: Partial<Record<IntentName, Answer>> = {
  bisect,
  help,
  list_branches: listBranches,
  log,
  reflog,
  status,
};
