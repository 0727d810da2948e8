import type { Translations } from './translation.js';

export const FILES_TRANSLATIONS: Translations = {};
