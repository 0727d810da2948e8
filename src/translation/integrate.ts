import type { Translations } from './translation.js';

export const INTEGRATE_TRANSLATIONS: Translations = {};
