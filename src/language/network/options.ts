/** One way that something may be. */
export interface Option<T> {
  value: T;
  probability: number;
}

/** A reading less likely than this is not worth trying, nor offering. */
const LEAST_PROBABILITY = 0.01;
const MOST_OPTIONS = 10;

/** The likeliest first. The likeliest of all stays, however unlikely it is. */
export function likeliest<T>(options: readonly Option<T>[]): Option<T>[] {
  return options
    .toSorted((a, b) => b.probability - a.probability)
    .filter(({ probability }, rank) => rank === 0 || (rank < MOST_OPTIONS && probability >= LEAST_PROBABILITY));
}

/** The likeliest ways to take one option from each list. */
export function combinations<T>(lists: readonly (readonly Option<T>[])[]): Option<T[]>[] {
  let sofar: Option<T[]>[] = [{ value: [], probability: 1 }];
  for (const list of lists.map(likeliest))
    sofar = likeliest(
      sofar.flatMap((head) =>
        list.map(({ value, probability }) => ({
          value: [...head.value, value],
          probability: head.probability * probability,
        })),
      ),
    );
  return sofar;
}
