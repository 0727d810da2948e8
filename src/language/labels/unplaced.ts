import type { Kind, LabelledSpan, Role } from './labels.js';

type Wanted = Kind | ((span: LabelledSpan) => boolean);

/** The spans of a step that no argument has taken yet. Whatever stays here is put to the user, and never dropped. */
export class Unplaced {
  spans: LabelledSpan[];

  constructor(spans: readonly LabelledSpan[]) {
    this.spans = [...spans];
  }

  /** Gives the spans of this kind and these roles to `read`. They are taken only if it makes something of them. */
  take<T>(kind: Wanted, roles: readonly Role[], read: (spans: LabelledSpan[]) => T | undefined): T | undefined {
    const found = this.spans.filter(
      (span) => roles.includes(span.role) && (typeof kind === 'string' ? span.kind === kind : kind(span)),
    );
    const value = found.length > 0 ? read(found) : undefined;
    if (value !== undefined) this.spans = this.spans.filter((span) => !found.includes(span));
    return value;
  }

  texts(kind: Wanted, role: Role = 'do'): string[] | undefined {
    return this.take(kind, [role], (spans) => [...new Set(spans.map(({ text }) => text))]);
  }

  /** For an argument that holds one value. Two different ones both stay. */
  one<T>(kind: Wanted, role: Role, read: (text: string) => T | undefined): T | undefined {
    return this.take(kind, [role], (spans) => {
      const [value, ...others] = spans.map(({ text }) => read(text));
      return others.every((other) => JSON.stringify(other) === JSON.stringify(value)) ? value : undefined;
    });
  }

  text(kind: Wanted, role: Role = 'do'): string | undefined {
    return this.one(kind, role, (text) => text);
  }
}
