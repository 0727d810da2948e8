import type { LanguageContext } from '../understanding.js';
import { shapeOf } from '../words/shapes.js';
import { type Period, readPeriod } from '../words/times.js';

export interface Argument {
  text: string;
  /** A `word` is one that neither its shape nor the repository shows to be a name. */
  kind: 'quoted' | 'flag' | 'file' | 'tag' | 'name' | 'word';
}

const ARGUMENT =
  /["“„](.*?)["”“](?![\p{L}\d])|['‘](.*?)['’](?![\p{L}\d])|&&|[;\n]|,(?=\s)|(?:[^\s;"“,]|,(?!\s))+?(?=[\s;"“]|,\s|&&|(?<==)'|$)/gsu;

function kindOf(text: string, context: LanguageContext): Argument['kind'] {
  const shape = shapeOf(text);
  if (shape === 'flag') return 'flag';
  if (context.branches?.includes(text) || context.remotes?.includes(text)) return 'name';
  if (context.tags?.includes(text) || shape === 'version') return 'tag';
  const isAt = (path: string): boolean => `/${path}/`.includes(`/${text}/`);
  const looksLikePath =
    shape === 'file' ||
    /^(?:\.{1,2}|\*|(?:src|lib|docs?|tests?|app|dist|build|config)\/.*|readme|makefile|dockerfile)$/i.test(text);
  if (looksLikePath || context.files?.some(isAt) || context.untracked?.some(isAt)) return 'file';
  return shape === 'word' && !/^(?:main|master|develop|dev|trunk|origin|head)$/i.test(text) ? 'word' : 'name';
}

/** Splits a command much as a shell would. A keyboard may have turned its hyphens into dashes. */
export function argumentsIn(command: string, context: LanguageContext): Argument[] {
  return [...command.matchAll(ARGUMENT)].map(([whole, double, single]) => {
    const quoted = double ?? single;
    if (quoted !== undefined) return { text: quoted, kind: 'quoted' };
    const text = whole
      .replace(/^[–—](?=\p{L}$)/u, '-')
      .replace(/^[–—]-?/, '--')
      .replace(/(?<=\w)[.!]$/, '');
    return { text, kind: kindOf(text, context) };
  });
}

/** The arguments of a typed git command. Whatever is never asked for is left over, and is put to the user. */
export class Arguments {
  private readonly rest: Argument[];

  constructor(given: readonly Argument[]) {
    this.rest = given.flatMap((argument) => {
      if (argument.kind !== 'flag') return [argument];
      if (/^-[a-z]{2,}$/i.test(argument.text))
        return [...argument.text.slice(1)].map((text) => ({ ...argument, text: `-${text}` }));
      if (/^-n\d+$/.test(argument.text)) return [{ ...argument, text: argument.text.replace('n', '') }];
      return [{ ...argument, text: argument.text.replace(/=$/, '') }];
    });
  }

  private take(wanted: (argument: Argument, index: number) => boolean): Argument[] {
    const taken = this.rest.filter(wanted);
    for (const argument of taken) this.rest.splice(this.rest.indexOf(argument), 1);
    return taken;
  }

  /** True if one of the options is given; undefined, not false, if none is, so that it can stand as an argument of a request. */
  flag(...names: string[]): true | undefined {
    return this.take(({ text, kind }) => kind !== 'quoted' && names.includes(text)).length > 0 || undefined;
  }

  /** The meaning of whichever of these options is given. */
  choice<const T>(meanings: Record<string, T>): T | undefined {
    return Object.entries(meanings).find(([name]) => this.flag(name))?.[1];
  }

  value(...names: string[]): string | undefined {
    const index = this.rest.findIndex(
      ({ text, kind }) => kind !== 'quoted' && names.includes(text.split('=')[0] ?? ''),
    );
    const option = this.rest[index]?.text;
    if (option === undefined) return undefined;
    if (option.includes('=')) return this.rest.splice(index, 1)[0]?.text.slice(option.indexOf('=') + 1);
    return index + 1 < this.rest.length ? this.rest.splice(index, 2)[1]?.text : undefined;
  }

  /** The values of an option that may be repeated. */
  values(...names: string[]): string[] {
    const value = this.value(...names);
    return value === undefined ? [] : [value, ...this.values(...names)];
  }

  /** An option's value as `read` understands it. One that it cannot read stays, to be left over. */
  parsed<T>(read: (value: string) => T | undefined, ...names: string[]): T | undefined {
    const before = [...this.rest];
    const value = this.value(...names);
    const result = value === undefined ? undefined : read(value);
    if (result === undefined) this.rest.splice(0, this.rest.length, ...before);
    return result;
  }

  time(now: Date, ...names: string[]): Period | undefined {
    return this.parsed((words) => readPeriod(words.replaceAll('.', ' '), now), ...names);
  }

  namesATag(): boolean {
    return this.rest.some(({ kind }) => kind === 'tag');
  }

  /** The 5 of `-5` or `-n 5`. */
  count(): number | undefined {
    const digits =
      this.parsed((value) => /^\d{1,9}$/.exec(value)?.[0], '-n', '--max-count') ??
      this.take(({ text }) => /^-\d{1,9}$/.test(text))[0]?.text.slice(1);
    return digits === undefined ? undefined : Number(digits);
  }

  /** Everything after `--`, and before it whatever looks like a path. */
  paths(): string[] {
    const divider = this.rest.findIndex(({ text }) => text === '--');
    const taken = this.take(({ text, kind }, index) =>
      divider < 0 ? kind === 'file' || (kind === 'quoted' && shapeOf(text) === 'file') : index >= divider,
    );
    return taken.map(({ text }) => text).filter((text) => text !== '--');
  }

  /** The next argument that is no option, provided that it has this shape. */
  next(shape = /^/): string | undefined {
    const first = this.rest.find(({ text, kind }) => kind === 'quoted' || !text.startsWith('-'));
    return this.take((argument) => argument === first && shape.test(argument.text))[0]?.text;
  }

  remaining(): string[] {
    return this.take(({ text, kind }) => kind === 'quoted' || !text.startsWith('-')).map(({ text }) => text);
  }

  leftOver(): string[] {
    return this.rest.map(({ text }) => text);
  }
}
