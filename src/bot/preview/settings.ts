import { listRefs } from '../../git/refs.js';
import { MODE } from '../../git/trees.js';
import type { Plan } from '../../plan/plan.js';
import { changesIn, headCommitIn } from '../../plan/state.js';
import { notHonoured } from '../../text/phrases.js';
import type { Draft } from '../../workspace/view/draft.js';

/** Settings that no one request is about, but that would have made git do this plan differently. */
export async function settingsLeftOut({ config, repository, hosted }: Draft, plan: Plan): Promise<string[]> {
  if (hosted) return [];
  const makesCommits = plan.newCommits.length > 0;
  const movesSubmodule =
    headCommitIn(plan.before) !== headCommitIn(plan.after) &&
    changesIn(plan, 'index').some(({ to }) => to[0]?.mode === MODE.submodule);
  const hasReplacements =
    makesCommits &&
    config.flag('core.usereplacerefs', true) &&
    (await listRefs(repository, ['refs/replace'])).ids.size > 0;
  return [
    movesSubmodule &&
      config.flag('submodule.recurse') &&
      notHonoured('submodule.recurse', 'submodules stay as they are until you run `git submodule update`'),
    makesCommits &&
      !/^utf-?8$/i.test(config.get('i18n.commitencoding') ?? 'utf8') &&
      notHonoured('i18n.commitEncoding', 'a new message is stored as UTF-8, which git converts as it shows it.'),
    hasReplacements &&
      notHonoured('core.useReplaceRefs', 'I work on the real commits, not on what `git replace` shows for them.'),
  ].filter((note) => note !== false);
}
