import type { IntentName } from '../language/intent.js';
import type { Answer } from './answer.js';
import { bisect } from './bisect/bisect.js';
import { blame } from './changes/blame.js';
import { diff } from './changes/diff.js';
import { showCommit } from './changes/show-commit.js';
import { explain } from './explain/explain.js';
import { help } from './help.js';
import { listBranches } from './list-branches.js';
import { log } from './log/log.js';
import { reflog } from './reflog.js';
import { status } from './status.js';
import { unsupported } from './unsupported.js';

export const ANSWERS: Partial<Record<IntentName, Answer>> = {};

export const ANSWER_HANDLERS = {
  blame,
  bisect,
  diff,
  explain,
  help,
  list_branches: listBranches,
  log,
  reflog,
  show_commit: showCommit,
  status,
  unsupported,
};
