import { dataEntries, dataLines } from '../data-file.js';
import { INTENT_NAMES, type IntentName, intentSchema } from '../intent.js';

export interface Example {
  text: string;
  intent: IntentName;
}

const LINES_PER_TEMPLATE = 14;

/** A linear congruential generator with a fixed seed: every build gives the same model. */
export function seededRandom(): () => number {
  let state = 1;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

/** The lines of data/utterances. */
export function writtenExamples(): Example[] {
  return INTENT_NAMES.flatMap((intent) => dataLines('utterances', `${intent}.txt`).map((text) => ({ text, intent })));
}

/** Lines drawn from data/templates.txt. They are trained on, but never measured on. */
export function drawnExamples(): Example[] {
  const random = seededRandom();
  const draw = (template: string): string =>
    template.replace(/\{([^}]*)\}/g, (_, group: string) => {
      const choices = group.split('|');
      return choices[Math.floor(random() * choices.length)] ?? '';
    });
  return dataEntries('templates.txt').flatMap(([name, template]) => {
    const intent = intentSchema.shape.name.parse(name);
    return Array.from({ length: LINES_PER_TEMPLATE }, () => ({ text: draw(template), intent }));
  });
}
