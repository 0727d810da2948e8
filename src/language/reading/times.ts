import { createRequire } from 'node:module';
import type * as Chrono from 'chrono-node/en';
import { once } from '../data-file.js';

const chrono = once((): typeof Chrono => createRequire(import.meta.url)('chrono-node/en'));

/** A time as people give it: a moment, and the stretch around it that the words cover. */
export interface Period {
  at: string;
  since: string;
  until: string;
}

const DAY = 24 * 60 * 60 * 1000;
const HOURS: Record<string, [number, number]> = { morning: [0, 12], afternoon: [12, 18], evening: [17, 24] };

function atHour(day: Date, hour: number): Date {
  return new Date(day.getFullYear(), day.getMonth(), day.getDate(), hour);
}

function bounds(words: string, moment: Date, exact: boolean, now: Date): [Date, Date] {
  if (words === 'this week') return [atHour(new Date(now.getTime() - ((now.getDay() + 6) % 7) * DAY), 0), now];
  if (words === 'this month') return [new Date(now.getFullYear(), now.getMonth()), now];
  if (words === 'this year') return [new Date(now.getFullYear(), 0), now];
  if (/^(?:last|past) .*(?:minute|hour|day|week|month|year)s?$/.test(words) && !/\wday$/.test(words))
    return [moment, now];
  if (exact) return [moment, moment];
  const [from, to] = HOURS[words.split(' ').at(-1) ?? ''] ?? [0, 24];
  return [atHour(moment, from), atHour(moment, to)];
}

/** Reads a time as lying in the past: on a Wednesday, "Friday" is five days ago. */
export function readPeriod(words: string, now: Date): Period | undefined {
  const phrase = words.replace(/^(last|past) (hour|day)$/, '$1 1 $2').replace(/(?:a )?couple(?: of)?/, '2');
  const start = chrono().parse(phrase, now)[0]?.start;
  if (!start) return undefined;
  const moment = start.date();
  if (moment > atHour(now, 24) && !start.isCertain('year')) {
    if (start.isCertain('weekday')) moment.setDate(moment.getDate() - 7);
    else moment.setFullYear(moment.getFullYear() - 1);
  }
  if (!(moment.getFullYear() >= 1970 && moment.getFullYear() <= 9999)) return undefined;
  const [since, until] = bounds(words, moment, start.isCertain('hour'), now);
  return { at: moment.toISOString(), since: since.toISOString(), until: until.toISOString() };
}
