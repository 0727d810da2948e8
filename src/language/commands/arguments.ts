import { type Period, readPeriod } from '../reading/times.js';
import type { Token } from '../reading/token.js';

/** The arguments of a typed git command. Whatever is never asked for is left over, and is put to the user. */
export class Arguments {
  private readonly rest: Token[];

  constructor(tokens: readonly Token[]) {
    this.rest = tokens.flatMap((token) => {
      if (token.kind !== 'flag' || token.quoted) return [token];
      if (/^-[a-z]{2,}$/i.test(token.text))
        return [...token.text.slice(1)].map((text) => ({ ...token, text: `-${text}` }));
      if (/^-n\d+$/.test(token.text)) return [{ ...token, text: token.text.replace('n', '') }];
      return [{ ...token, text: token.text.replace(/=$/, '') }];
    });
  }

  private take(wanted: (token: Token, index: number) => boolean): Token[] {
    const taken = this.rest.filter(wanted);
    for (const token of taken) this.rest.splice(this.rest.indexOf(token), 1);
    return taken;
  }

  /** True if one of the options is given; undefined, not false, if none is, so that it can stand as a detail. */
  flag(...names: string[]): true | undefined {
    return this.take(({ text, quoted }) => !quoted && names.includes(text)).length > 0 || undefined;
  }

  /** The meaning of whichever of these options is given. */
  choice<const T>(meanings: Record<string, T>): T | undefined {
    return Object.entries(meanings).find(([name]) => this.flag(name))?.[1];
  }

  value(...names: string[]): string | undefined {
    const index = this.rest.findIndex(({ text, quoted }) => !quoted && names.includes(text.split('=')[0] ?? ''));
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
    const taken = this.take(({ kind }, index) => (divider < 0 ? kind === 'file' : index >= divider));
    return taken.map(({ text }) => text).filter((text) => text !== '--');
  }

  /** The next argument that is no option, provided that it has this shape. */
  next(shape = /^/): string | undefined {
    const first = this.rest.find(({ text, quoted }) => quoted || !text.startsWith('-'));
    return this.take((token) => token === first && shape.test(token.text))[0]?.text;
  }

  remaining(): string[] {
    return this.take(({ text, quoted }) => quoted === true || !text.startsWith('-')).map(({ text }) => text);
  }

  leftOver(): string[] {
    return this.rest.map(({ text }) => text);
  }
}
