import type { Translations } from './translation.js';

export const REFS_TRANSLATIONS: Translations = {};
