import type { Args, RequestName, RequestStep } from '../specs/specs.js';
import type { Details } from './intent.js';

/**
 * For a request whose arguments are not simply the details of the same names. It gives those that differ, or a whole
 * step where the details mean another request. It adds no defaults, because a follow-up is translated the same way.
 */
export type Translations = { [Name in RequestName]?: (details: Details) => Partial<Args<Name>> | RequestStep };
