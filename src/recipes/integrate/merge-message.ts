import picomatch from 'picomatch';
import { messageText } from '../../git/commits.js';
import { isBranch, isTag, isTracking } from '../../git/names.js';
import type { Line, LineWithCommits } from '../../request/branches.js';
import type { Context } from '../../request/context.js';
import { commitsToReplay } from '../shared/replay.js';
import { isMerge, type Source } from './source.js';

/** What git would write. `git fmt-merge-msg` cannot be asked, as it only describes merges into HEAD. */
export async function mergeMessage(context: Context, line: Line, source: Source): Promise<string> {
  return `${mergeTitle(context, line, described(source))}\n\n${await tagMessage(context, source)}`.trim();
}

/** "Merge branch 'topic' into release" */
export function mergeTitle({ draft }: Context, line: Line, what: string): string {
  const configured = draft.config.all('merge.suppressdest');
  // An empty value clears those before it.
  const unnamed = configured.length > 0 ? configured.slice(configured.lastIndexOf('') + 1) : ['main', 'master'];
  return `Merge ${what}${picomatch.isMatch(line.name, unnamed) ? '' : ` into ${line.name}`}`;
}

/** A lone commit's own message; for several, their subjects. */
export async function squashMessage(context: Context, line: LineWithCommits, source: Source): Promise<string> {
  const commits = (await commitsToReplay(context, [source.tip], [line.tip])).filter((commit) => !isMerge(commit));
  const [only, second] = commits;
  if (only && !second) return messageText(only).trim();
  return [`Squash ${described(source)}`, '', ...commits.map(({ subject }) => `* ${subject}`)].join('\n');
}

function described({ ref, name, revision }: Source): string {
  if (ref && isBranch(ref)) return `branch '${name}'`;
  if (ref && isTracking(ref)) return `remote-tracking branch '${name}'`;
  return `${ref ? 'tag' : 'commit'} '${revision}'`;
}

async function tagMessage({ draft, repository }: Context, { ref, tip }: Source): Promise<string> {
  const id = ref && isTag(ref) && draft.refs.get(ref);
  if (!id || id === tip) return '';
  const tag = (await repository.objects.read(id)).toString();
  return /\n\n(.*?)(?:-----BEGIN |$)/s.exec(tag)?.[1] ?? '';
}
