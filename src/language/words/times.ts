import { createRequire } from 'node:module';
import type * as Chrono from 'chrono-node/en';
import { readNumber } from './numbers.js';

/** A time as people give it: a moment, and the stretch around it that the words cover. */
export interface Period {
  at: string;
  since: string;
  until: string;
}

const LOCALES = ['en', 'es', 'pt', 'fr', 'de', 'ja', 'zh'];
const DAY = 24 * 60 * 60 * 1000;
const PARTS_OF_DAY: [RegExp, number, number][] = [
  [/morning|esta mañana|manhã|matin|heute morgen|heute früh|vormittag|早上|上午|今早|今朝|午前/, 0, 12],
  [/afternoon|tarde|après-midi|nachmittag|下午|午後/, 12, 18],
  [/evening|soir|abend|晚/, 17, 24],
];
const THIS_WEEK = /this week|e(?:st|ss)a semana|cette semaine|dieser? woche|[本这這]周|今週/;
const THIS_MONTH = /this month|e(?:st|ss)e m[eê]s|ce mois|diese[nm] monat|本月|这个月|今月/;
/** Lengths of time, in days. The library knows few ways of giving one outside English. */
const UNITS: [RegExp, number][] = [
  [/\bmin|分/, 1 / 1440],
  [/\bh(?:ou)?rs?\b|\bhoras?\b|heure|stunde|小[时時]|時間/, 1 / 24],
  [/\bdays?\b|\bd[ií]as?\b|\bjours?\b|\btag(?:en?)?\b|[\d一二两三四五六七八九十] ?(?:天|日[前間])/, 1],
  [/week(?!end)|seman|semaine|woche\b|wochen\b|周$|周前|星期$|週/, 7],
  [/month|\bm[eê]s(?:es)?\b|\bmois\b|monat|个月|[かヶ]月|先月/, 30],
  [/\byears?\b|\baños?\b|\banos?\b|\bans?$|jahr/, 365],
];
const AGO = /\bago\b|\bback\b|\bhace\b|\bhá |atrás|il y a|\bvor\b|前/;

const atHour = (day: Date, hour: number): Date => new Date(day.getFullYear(), day.getMonth(), day.getDate(), hour);
const between = (at: Date, since: Date, until: Date): Period => ({
  at: at.toISOString(),
  since: since.toISOString(),
  until: until.toISOString(),
});

/** "This week", "the last two days", "an hour ago". */
function countedBack(words: string, now: Date): Period | undefined {
  const untilNow = (since: Date): Period => between(since, since, now);
  if (THIS_WEEK.test(words)) return untilNow(atHour(new Date(now.getTime() - ((now.getDay() + 6) % 7) * DAY), 0));
  if (THIS_MONTH.test(words)) return untilNow(new Date(now.getFullYear(), now.getMonth()));
  if (words === 'this year') return untilNow(new Date(now.getFullYear(), 0));
  const days = UNITS.find(([unit]) => unit.test(words))?.[1];
  if (!days || /(?:mon|tues|wednes|thurs|fri|satur|sun|yester)day/.test(words)) return undefined;
  const count = /half|media|meia|demi|halbe|半/.test(words) ? 0.5 : /few/.test(words) ? 3 : (readNumber(words) ?? 1);
  const moment = new Date(now.getTime() - count * days * DAY);
  if (!(moment.getFullYear() >= 1970)) return undefined;
  if (!AGO.test(words)) return untilNow(moment);
  return days < 1 ? between(moment, moment, moment) : between(moment, atHour(moment, 0), atHour(moment, 24));
}

/** The reading that covers most of the words. A language is loaded only if those before it cover less than all. */
function parse(words: string, now: Date): Chrono.ParsedResult | undefined {
  let best: Chrono.ParsedResult | undefined;
  for (const locale of LOCALES) {
    const chrono: typeof Chrono = createRequire(import.meta.url)(`chrono-node/${locale}`);
    const [found] = chrono.casual.parse(words, now);
    if (found && found.text.length > (best?.text.length ?? 0)) best = found;
    if (best?.text.length === words.length) break;
  }
  return best;
}

/** Reads a time as lying in the past: on a Wednesday, "Friday" is five days ago. */
export function readPeriod(text: string, now: Date): Period | undefined {
  const words = text.toLowerCase();
  const counted = countedBack(words, now);
  if (counted) return counted;
  const start = parse(words, now)?.start;
  if (!start) return undefined;
  const moment = start.date();
  if (moment > atHour(now, 24) && !start.isCertain('year')) {
    if (start.isCertain('weekday')) moment.setDate(moment.getDate() - 7);
    else moment.setFullYear(moment.getFullYear() - 1);
  }
  if (!(moment.getFullYear() >= 1970 && moment.getFullYear() <= 9999)) return undefined;
  if (start.isCertain('hour')) return between(moment, moment, moment);
  const [, from = 0, to = 24] = PARTS_OF_DAY.find(([part]) => part.test(words)) ?? [];
  return between(moment, atHour(moment, from), atHour(moment, to));
}
