import { encodeBytes } from '../../git/bytes.js';
import { foldersOf, type ObjectId, type RepoPath } from '../../git/names.js';
import type { Objects } from '../../git/objects.js';
import { Refusal } from '../../text/problem.js';
import { command } from '../../text/shell.js';

export const GITIGNORE = '.gitignore' as RepoPath;

/** The lines that ignore what a name matched: the pattern itself, the folder it named, or each file. */
export function ignoreRules(name: string, matched: readonly RepoPath[]): string[] {
  const tail = `/${name.replace(/^\.?\/|\/+$/g, '')}`;
  const isNamed = (place: string): boolean => `/${place}`.endsWith(tail);
  if (/^\*[\w.*-]+$/.test(name) && !matched.some(isNamed)) return [name];
  const rules = matched.map((path) => {
    if (/[\r\n]/.test(path))
      throw new Refusal(`A line of .gitignore cannot name ${path}`, 'Rename it, or ask without ignoring it.');
    const folder = foldersOf(path).find(isNamed);
    return `/${(folder ? `${folder}/` : path).replace(/[\\*?[]| $/g, '\\$&')}`;
  });
  return [...new Set(rules)];
}

/** A .gitignore with the rules that it lacks added at its end, and the command for that. Undefined where it lacks none. */
export async function withRules(
  objects: Objects,
  current: ObjectId | undefined,
  rules: readonly string[],
): Promise<{ blob: ObjectId; added: string[]; command: string } | undefined> {
  const content = current ? await objects.read(current) : Buffer.alloc(0);
  const present = content.toString().split(/\r?\n/);
  const added = rules.filter((rule) => !present.includes(rule) && !present.includes(rule.replace(/^\//, '')));
  if (added.length === 0) return undefined;
  const lines = present.at(-1) ? ['', ...added] : added;
  const [ending, spelled] = content.includes('\r\n') ? ['\r\n', '\\r\\n'] : ['\n', '\\n'];
  return {
    blob: objects.write('blob', Buffer.concat([content, encodeBytes(lines.join(ending) + ending)])),
    added,
    command: `${command('printf', `%s${spelled}`, ...lines)} >> ${GITIGNORE}`,
  };
}

export function notAPlainFile(): Refusal {
  return new Refusal('.gitignore is a link, which git does not follow.', 'Make it a plain file, then ask again.');
}
