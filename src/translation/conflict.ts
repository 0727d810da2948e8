import type { Translations } from './translation.js';

export const CONFLICT_TRANSLATIONS: Translations = {};
