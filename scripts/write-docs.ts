import { readFileSync, writeFileSync } from 'node:fs';
import { withReference } from './request-reference.js';

const PAGE = 'docs/requests.md';

writeFileSync(PAGE, withReference(readFileSync(PAGE, 'utf8')));
