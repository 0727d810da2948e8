import type { Config } from './config.js';
import { gitIsAtLeast } from './version.js';

const SCISSORS = '------------------------ >8 ------------------------';

/** What starts a comment in a message. */
export async function commentMark(config: Config): Promise<string> {
  const keys = (await gitIsAtLeast(45)) ? ['core.commentchar', 'core.commentstring'] : ['core.commentchar'];
  const mark = config.lastOf(keys);
  return mark && mark !== 'auto' ? mark : '#';
}

/**
 * A message as `git commit` would record it under commit.cleanup. `edited`: git would have opened an editor on it.
 * The lines of `dictated` are the user's own words, and are never taken for comments.
 */
export async function cleanedMessage(
  config: Config,
  message: string,
  { edited, dictated = '' }: { edited: boolean; dictated?: string },
): Promise<string> {
  const configured = config.get('commit.cleanup') ?? 'default';
  const mode = configured === 'default' ? (edited ? 'strip' : 'whitespace') : configured;
  if (mode === 'verbatim') return message;
  const own = new Set(dictated.split('\n'));
  const lines = message.split('\n');
  // With `auto`, git picks a mark that starts no line of the message. Only its "Conflicts:" line shows which.
  const picked = config.get('core.commentchar') === 'auto' ? /^(\S) Conflicts:$/m.exec(message)?.[1] : undefined;
  const mark = picked ?? (await commentMark(config));
  const cut = mode === 'scissors' && edited ? lines.indexOf(`${mark} ${SCISSORS}`) : -1;
  const kept = (cut < 0 ? lines : lines.slice(0, cut))
    .filter((line) => mode !== 'strip' || own.has(line) || !line.startsWith(mark))
    .map((line) => line.replace(/[ \t\r]+$/, ''));
  const text = kept
    .join('\n')
    .replace(/\n{3,}/g, '\n\n')
    .replace(/^\n+|\n+$/g, '');
  return text && `${text}\n`;
}
