import type { Translations } from './translation.js';

export const HISTORY_TRANSLATIONS: Translations = {};
