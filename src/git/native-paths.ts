// On Windows, git writes C:/shop/.git where Node writes C:\shop\.git, and neither minds the case.
import path from 'node:path';

export const isSamePath = (a: string, b: string): boolean => path.relative(a, b) === '';

/** As git writes it. Elsewhere than on Windows, a backslash is part of a name. */
export const withSlashes = (native: string): string => native.replaceAll(path.sep, '/');
