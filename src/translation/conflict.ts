import { PAUSABLE } from '../specs/conflict.js';
import type { Translations } from './translation.js';

export const CONFLICT_TRANSLATIONS: Translations = {
  continue_operation: ({ operation }) => ({ operation: PAUSABLE.find((each) => each === operation) }),
};
