import type { Translations } from './translation.js';

export const REMOTE_TRANSLATIONS: Translations = {};
