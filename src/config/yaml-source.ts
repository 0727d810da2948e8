import { type Document, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit } from 'yaml';
import { type Fault, problemOf } from './faults.js';

const QUOTE_STARS = 'YAML reads a leading * as an alias. Put the value in quotes, as in "*".';
const SYNTAX_FIXES: Record<string, string> = {
  BAD_ALIAS: QUOTE_STARS,
  DUPLICATE_KEY: 'This key is already there. Rename it, or merge the two.',
  MULTIPLE_DOCS: 'A second YAML document starts here. Remove the --- line.',
};
/** The parser reports these some lines away from their cause, so they are looked for first. */
const LINE_FIXES: [RegExp, string][] = [
  [/^ *\t\s*[^\s#]/, 'This line is indented with a tab. Use spaces.'],
  [/^\s*```/, 'This is a Markdown code fence. Remove the line.'],
];
const CHECK_SYNTAX = 'This is not valid YAML. Check the indentation, brackets and quotes here and on the line above.';

/** A YAML file that knows the line of each key. Its errors quote none of its text, which may hold a secret. */
export class YamlSource {
  readonly value: unknown;
  private readonly lines = new LineCounter();
  private readonly document: Document;

  constructor(
    private readonly file: string,
    text: string,
  ) {
    // Text pasted from a web page or a chat is indented with no-break spaces.
    const spaced = text.replace(/[\u00a0\u202f]/g, ' ');
    // The failsafe schema has no numbers, so a Discord id keeps every digit.
    const options = { schema: 'failsafe', customTags: ['null' as const], merge: true, lineCounter: this.lines };
    this.document = parseDocument(spaced, options);
    const faults = this.syntaxFaults(spaced);
    if (faults.length > 0) throw problemOf(faults);
    try {
      this.value = this.document.toJS();
    } catch {
      throw problemOf([`${file}: An alias or a << merge cannot be expanded. Write the values out.`]);
    }
  }

  /** As `file:line: key: message`, in the order of the file. */
  describe(faults: readonly Fault[]): string[] {
    return faults
      .map(({ path, message }) => ({ line: this.lineOf(path), key: path.filter(isName).join('.'), message }))
      .sort((a, b) => a.line - b.line)
      .map(({ line, key, message }) => `${this.file}:${line}: ${key && `${key}: `}${message}`);
  }

  private syntaxFaults(text: string): string[] {
    const causes = text
      .split('\n')
      .flatMap((line, index) =>
        LINE_FIXES.filter(([sign]) => sign.test(line)).map(([, fix]) => `${this.file}:${index + 1}: ${fix}`),
      );
    if (this.document.errors.length > 0 && causes.length > 0) return causes;
    const byLine = new Map<number, string>();
    const note = (offset: number, fix: string): void => {
      const { line } = this.lines.linePos(offset);
      if ((byLine.get(line) ?? CHECK_SYNTAX) === CHECK_SYNTAX) byLine.set(line, fix);
    };
    for (const { code, pos } of this.document.errors) note(pos[0], SYNTAX_FIXES[code] ?? CHECK_SYNTAX);
    visit(this.document, {
      Alias: (_, alias) => {
        if (!alias.resolve(this.document)) note(alias.range?.[0] ?? 0, QUOTE_STARS);
      },
    });
    return [...byLine].sort(([a], [b]) => a - b).map(([line, fix]) => `${this.file}:${line}: ${fix}`);
  }

  /** The line of the key or list item; for a missing one, of the nearest key above it. */
  private lineOf(path: Fault['path']): number {
    let node: unknown = this.document.contents;
    let offset = 0;
    for (const step of path) {
      const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && key.value === step) : undefined;
      node = isSeq(node) ? node.items[Number(step)] : pair?.value;
      const marker = pair?.key ?? node;
      if (isNode(marker)) offset = marker.range?.[0] ?? offset;
    }
    return Math.max(1, this.lines.linePos(offset).line);
  }
}

const isName = (step: PropertyKey): boolean => typeof step === 'string';
