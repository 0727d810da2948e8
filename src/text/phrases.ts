/** "1 commit", "2 commits". */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  // The first use of a locale costs more than the rest of a reply.
  return `${count < 1000 ? count : count.toLocaleString('en')} ${count === 1 ? noun : plural}`;
}

/** "a, b and c", or past `most`, "a, b, c and 4 more". */
export function joined(items: readonly string[], most = 4): string {
  const shown = items.length > most ? [...items.slice(0, most - 1), `${items.length - most + 1} more`] : items;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}`;
}

/** The first `most` rows, and a last one that counts the rest. */
export function capped(rows: readonly string[], most: number): string[] {
  return rows.length > most + 1 ? [...rows.slice(0, most), `… and ${rows.length - most} more`] : [...rows];
}

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export function shortened(text: string, most: number): string {
  // No character takes more than two code units.
  const characters = [...text.slice(0, 2 * most + 1)];
  return characters.length > most ? `${characters.slice(0, most - 1).join('')}…` : text;
}

/** "5 minutes ago", from seconds since 1970. */
export function ago(time: number): string {
  const elapsed = Date.now() / 1000 - time;
  const units = [
    ['year', 365 * 86_400],
    ['month', 30 * 86_400],
    ['day', 86_400],
    ['hour', 3600],
    ['minute', 60],
  ] as const;
  const unit = units.find(([, seconds]) => elapsed >= seconds);
  return unit ? `${counted(Math.floor(elapsed / unit[1]), unit[0])} ago` : 'just now';
}

/** The one way that a preview says that it passes over a setting of git's. */
export const notHonoured = (key: string, instead: string): string => `I do not honour your ${key} setting: ${instead}`;
