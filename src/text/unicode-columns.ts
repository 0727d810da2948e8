// These libraries are ES modules, which Node 20 cannot load in the middle of a synchronous call. So the build makes a
// CommonJS copy of this file, for columns.ts to load when it needs it.
export { default as stringWidth } from 'string-width';
export { default as wrapAnsi } from 'wrap-ansi';
