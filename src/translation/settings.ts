import type { Translations } from './translation.js';

export const SETTINGS_TRANSLATIONS: Translations = { config: ({ setting }) => ({ ...setting }) };
