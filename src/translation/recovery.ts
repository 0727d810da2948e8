import type { Translations } from './translation.js';

export const RECOVERY_TRANSLATIONS: Translations = {};
