import type { Translations } from './translation.js';

export const LOOKING_TRANSLATIONS: Translations = {};
