/** What a token's spelling alone says that it is. */
export type Shape =
  | 'word'
  | 'punctuation'
  | 'number'
  | 'date'
  | 'flag'
  | 'url'
  | 'email'
  | 'stash'
  | 'revision'
  | 'version'
  /** A remote-tracking branch: origin/main. */
  | 'tracking'
  | 'file'
  /** A folder or a branch: feature/login. */
  | 'slashed'
  /** Letters with digits or other signs: spike-2, force-push. */
  | 'compound';

/** Offsets in the normalised message. */
export interface Stretch {
  start: number;
  end: number;
}

export interface Token extends Stretch {
  text: string;
  /** In lower case, without accents and apostrophes. */
  word: string;
  shape: Shape;
  /** The inside of the quotation that it stands in. */
  quotation?: Stretch;
  /** Its line looks like git's output. `shortened` where lines of that output were left out. */
  pasted?: 'whole' | 'shortened';
  /** How many rows of that output stand above and below its own. */
  row?: { above: number; below: number };
}
