import type { Translations } from './translation.js';

export const LEARNING_TRANSLATIONS: Translations = {};
