import type { Openers, Pattern } from './pattern.js';

export function openersOf(pattern: Pattern): Openers {
  pattern.openers ??= findOpeners(pattern);
  return pattern.openers;
}

function findOpeners(pattern: Pattern): Openers {
  const none: Openers = { words: new Set(), kinds: [], anyToken: false, canBeEmpty: false };
  switch (pattern.is) {
    case 'words':
      return { ...none, words: pattern.words };
    case 'kind':
      return { ...none, kinds: [pattern.kind] };
    case 'any':
      return { ...none, anyToken: true };
    case 'gap':
      return { ...none, anyToken: true, canBeEmpty: true };
    case 'start':
    case 'end':
    case 'ahead':
      return { ...none, canBeEmpty: true };
    case 'capture':
      return openersOf(pattern.part);
    case 'repeat':
      return { ...openersOf(pattern.part), canBeEmpty: pattern.least === 0 || openersOf(pattern.part).canBeEmpty };
    case 'choice':
      return together(pattern.parts.map(openersOf));
    case 'sequence': {
      const firstNeeded = pattern.parts.findIndex((part) => !openersOf(part).canBeEmpty);
      const leading = firstNeeded < 0 ? pattern.parts : pattern.parts.slice(0, firstNeeded + 1);
      return { ...together(leading.map(openersOf)), canBeEmpty: firstNeeded < 0 };
    }
  }
}

function together(all: readonly Openers[]): Openers {
  if (all.length === 1 && all[0]) return all[0];
  const words = new Set<string>();
  for (const openers of all) for (const word of openers.words) words.add(word);
  return {
    words,
    kinds: [...new Set(all.flatMap(({ kinds }) => kinds))],
    anyToken: all.some(({ anyToken }) => anyToken),
    canBeEmpty: all.some(({ canBeEmpty }) => canBeEmpty),
  };
}
