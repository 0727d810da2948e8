import type { ObjectId, RefName } from '../git/names.js';
import { listRefs } from '../git/refs.js';
import type { Repository } from '../git/repository.js';
import { readTree } from '../git/trees.js';
import type { Journal } from '../journal/journal.js';
import type { Plan } from '../plan/plan.js';
import { decodePlan } from '../plan/stored.js';
import { DESCRIPTION, objectsNeeded, PINS } from './apply/pins.js';

/** The pins that one operation made at one time. */
export interface PinSet {
  number: number;
  /** In milliseconds. The pins of release 0.1.0 have no time, and no description. */
  at: number | undefined;
  pins: Map<RefName, ObjectId>;
  /** False where its number is one that an earlier journal gave, and while its operation is being applied. */
  isInJournal: boolean;
}

const PIN = new RegExp(`^${PINS}(\\d+)/(?:(\\d+)-)?[0-9a-f]+$`);

interface Place {
  repository: Repository;
  journal: Journal;
}

/** The pins of operations, or of those with these numbers. */
export async function listPins(place: Place, numbers?: readonly number[]): Promise<PinSet[]> {
  const wanted = numbers && new Set(numbers);
  const sets = new Map<string, PinSet>();
  for (const [ref, id] of (await listRefs(place.repository, [PINS])).ids) {
    const [, digits, time] = PIN.exec(ref) ?? [];
    const [number, at] = [Number(digits), time ? Number(time) : undefined];
    if (!digits || wanted?.has(number) === false) continue;
    const set = sets.get(`${number} ${at}`) ?? { number, at, pins: new Map(), isInJournal: isOwn(place, number, at) };
    sets.set(`${number} ${at}`, set);
    set.pins.set(ref, id);
  }
  const dated = new Set([...sets.values()].flatMap(({ number, isInJournal }) => (isInJournal ? number : [])));
  const sorted = [...sets.values()].map((set) =>
    set.at || dated.has(set.number) ? [set] : splitByJournal(place, set),
  );
  return (await Promise.all(sorted)).flat();
}

/** Whether pins are this journal's. Numbers restart in a new one, but no operation pins before it begins. */
function isOwn({ journal }: Place, number: number, at: number | undefined): boolean {
  return at !== undefined && journal.operations.numbersBefore(at + 1).includes(number);
}

/** Splits undated pins, which may be from several journals: those that this journal's plan needs count as its own. */
async function splitByJournal(place: Place, set: PinSet): Promise<PinSet[]> {
  const { objects } = place.repository;
  const plan = journalPlan(place, set.number);
  if (!plan) return [set];
  const { tips, blobs } = objectsNeeded(plan);
  for (const id of set.pins.values()) {
    const names = (await objects.typeOf(id)) === 'tree' ? [...(await readTree(objects, id)).keys()] : undefined;
    if (names?.length === blobs.size && names.every((name) => blobs.has(name as ObjectId))) tips.add(id);
  }
  return [true, false]
    .map((isInJournal) => ({
      ...set,
      isInJournal,
      pins: new Map([...set.pins].filter(([, id]) => tips.has(id) === isInJournal)),
    }))
    .filter(({ pins }) => pins.size > 0);
}

/** What the operation did, as its pins tell it, or else the journal. */
export async function pinnedPlan(place: Place, set: PinSet): Promise<Plan | undefined> {
  const { objects } = place.repository;
  for (const id of set.at ? set.pins.values() : []) {
    const entry = (await objects.typeOf(id)) === 'tree' && (await readTree(objects, id)).get(DESCRIPTION);
    if (entry && (await objects.info(entry.id))) return readable((await objects.read(entry.id)).toString());
  }
  return set.isInJournal ? journalPlan(place, set.number) : undefined;
}

/** Undefined where the journal has no such operation, or its entry is damaged. */
export const journalPlan = ({ journal }: Pick<Place, 'journal'>, number: number): Plan | undefined =>
  readable(journal.operations.planOf(number));

function readable(json: string): Plan | undefined {
  try {
    return decodePlan(json);
  } catch {
    return undefined;
  }
}
