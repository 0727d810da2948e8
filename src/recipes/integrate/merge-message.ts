import picomatch from 'picomatch';
import { type Commit, messageText } from '../../git/commits.js';
import { isBranch, isTag, isTracking } from '../../git/names.js';
import type { Branch, BranchWithCommits } from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';
import { isOwnEmail } from '../../resolvers/context.js';
import { joined } from '../../text/phrases.js';
import { commitsToReplay } from '../shared/replay.js';
import { isMerge, type Source } from './source.js';

/** What git would write. `git fmt-merge-msg` cannot be asked, as it only describes merges into HEAD. */
export async function mergeMessage(context: Context, branch: Branch, source: Source): Promise<string> {
  return `${mergeTitle(context, branch, described(source))}\n\n${await tagMessage(context, source)}`.trim();
}

/** "Merge branch 'topic' into release" */
export function mergeTitle({ draft }: Context, branch: Branch, what: string): string {
  const configured = draft.config.all('merge.suppressdest');
  // An empty value clears those before it.
  const unnamed = configured.length > 0 ? configured.slice(configured.lastIndexOf('') + 1) : ['main', 'master'];
  return `Merge ${what}${picomatch.isMatch(branch.name, unnamed) ? '' : ` into ${branch.name}`}`;
}

/** Keeps every commit's message whole, under a title if there are several, and credits the other authors. */
export async function squashMessage(context: Context, branch: BranchWithCommits, source: Source): Promise<string> {
  const commits = await squashedCommits(context, branch, source);
  const bodies = commits.map((commit) => messageText(commit).trim());
  const text =
    bodies.length === 1
      ? (bodies[0] as string)
      : [`Squash ${described(source)}`, ...bodies.map((body) => `* ${body}`)].join('\n\n');
  // Hosts look for Co-authored-by only in the last paragraph, so those of earlier messages are repeated there.
  const named = bodies.flatMap((body) => [...body.matchAll(/^Co-authored-by: *(.+)$/gim)].map(([, who = '']) => who));
  const ending = text.includes('\n\n') ? text.slice(text.lastIndexOf('\n\n') + 2) : '';
  const endsInTrailers = ending !== '' && ending.split('\n').every((row) => /^[\w-]+: /.test(row));
  const credits = [...new Set([...otherAuthors(context, commits), ...named])]
    .filter((who) => !(endsInTrailers && ending.toLowerCase().includes(`co-authored-by: ${who.toLowerCase()}`)))
    .map((who) => `Co-authored-by: ${who}`);
  return credits.length === 0 ? text : `${text}${endsInTrailers ? '\n' : '\n\n'}${credits.join('\n')}`;
}

/** Says which authors the user's own message for a squash leaves out. */
export async function noteUncredited(
  context: Context,
  branch: BranchWithCommits,
  source: Source,
  message: string,
): Promise<void> {
  const missing = otherAuthors(context, await squashedCommits(context, branch, source)).filter(
    (who) => !message.includes(who),
  );
  if (missing.length > 0) context.report.note(`With your message, the new commit does not credit ${joined(missing)}`);
}

async function squashedCommits(context: Context, branch: BranchWithCommits, source: Source): Promise<Commit[]> {
  return (await commitsToReplay(context, [source.tip], [branch.tip])).filter((commit) => !isMerge(commit));
}

function otherAuthors(context: Context, commits: readonly Commit[]): string[] {
  const others = commits.map(({ author }) => author).filter(({ email }) => !isOwnEmail(context, email));
  return [...new Map(others.map(({ name, email }) => [email.toLowerCase(), `${name} <${email}>`])).values()];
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
