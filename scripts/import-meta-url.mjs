// CommonJS has no import.meta, so esbuild puts this in its place in the bundle.
import { pathToFileURL } from 'node:url';

const url = pathToFileURL(__filename).href;

export { url as 'import.meta.url' };
