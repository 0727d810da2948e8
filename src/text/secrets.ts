// Finds credentials in any text. Every pattern takes time in proportion to the text, so a whole file may be given.

export interface Secret {
  /** What it looks like, with its article: "a GitHub token". */
  kind: string;
  start: number;
  end: number;
}

export const MASK = '[hidden]';

/** A branch such as sk-learn-upgrade has a token's prefix too, but only lower-case words after it. */
const MIXED = '(?=[\\w-]{0,60}[A-Z])';

/** Tokens that their issuers gave a shape of their own. */
const SHAPES: readonly [kind: string, pattern: string][] = [
  ['a GitHub token', 'gh[pousr]_[A-Za-z0-9]{20,}|ghs_\\d+_eyJ[\\w.-]{20,}|github_pat_[A-Za-z0-9]{20,}\\w*'],
  ['a GitLab token', `gl(?:pat|ptt|dt|rt|cbt|oas)-(?:${MIXED}[\\w-]{20,}|[a-z0-9]{20,})(?:\\.\\w{2}\\.\\w{9}\\b)?`],
  ['an Atlassian token', 'AT(?:ATT|CTT|BB)[\\w=-]{28,}'],
  ['a Slack token', '(?:xoxe\\.)?(?:xox[abeprs]|xapp)-\\d+-[A-Za-z0-9-]{8,}'],
  ['a Slack webhook', '(?<=hooks\\.slack\\.com/)(?:services|workflows|triggers)/[\\w/]{20,}'],
  ['a Discord token', '[MNO][\\w-]{22,27}\\.[\\w-]{6}\\.(?=[\\w-]{0,26}\\d|[\\w-]{0,26}[A-Z]{2})[\\w-]{27,}'],
  ['a Discord webhook', '(?<=/api/webhooks/\\d{17,20}/)[\\w-]{30,}'],
  ['a Telegram token', '\\d{8,10}:AA[\\w-]{30,}'],
  ['an AWS key', '(?:AKIA|ASIA)[A-Z0-9]{16}\\b'],
  ['a Google key', 'AIza[\\w-]{35}|GOCSPX-[\\w-]{24,}|ya29\\.[\\w-]{30,}'],
  ['a Stripe key', '(?:[sr]k_(?:live|test)|whsec)_[A-Za-z0-9]{16,}'],
  ['a SendGrid key', 'SG\\.[\\w-]{20,24}\\.[\\w-]{39,}'],
  ['an npm token', 'npm_[A-Za-z0-9]{30,}'],
  ['a PyPI token', 'pypi-Ag[\\w-]{40,}'],
  ['a Docker token', 'dckr_[po]at_[\\w-]{20,}'],
  ['a Hugging Face token', 'hf_[A-Za-z0-9]{30,}'],
  ['a DigitalOcean token', 'do[por]_v1_[0-9a-f]{64}'],
  ['a Shopify token', 'shp(?:at|ca|pa|ss)_[0-9a-fA-F]{32}'],
  ['a Vault token', 'hv[sb]\\.[\\w-]{24,}'],
  ['an API key', `sk-(?:[A-Za-z0-9]{20,}|(?:ant|proj|svcacct|admin|or)-${MIXED}[\\w-]{20,})[\\w-]*`],
  ['a JSON web token', 'eyJ[\\w-]{8,}\\.eyJ[\\w-]{8,}\\.[\\w-]*'],
  ['a private key', 'AGE-SECRET-KEY-1[A-Z0-9]{50,}'],
];
// Tokens may follow a dash, except JWTs and Discord's: they contain dashes, and each would start a new attempt.
const SHAPED = new RegExp(
  `(?<![A-Za-z0-9])(?!(?<=[_-])(?:eyJ|[MNO]))(?:${SHAPES.map(([, pattern]) => `(${pattern})`).join('|')})`,
  'g',
);

/** To its END line. A key that was cut short ends with its last long line. */
const PRIVATE_KEY =
  /-----BEGIN [A-Z0-9 ]{0,20}PRIVATE KEY(?: BLOCK)?-----(?:(?:[^-]|-(?!----)){0,20000}-----END [A-Z0-9 ]{1,40}-----|(?:(?:\s|\\n){1,20}[A-Za-z0-9+/=]{16,}){0,300})/g;

const URL_PASSWORD = /:\/\/[^\s/:[]{0,200}:(?!\d*\/)([^\s/"]{1,500}|[^\s"@]{1,500})@(?=[\w[])/dg;
/** Hosts take a token in place of the user's name. */
const URL_TOKEN = /https?:\/\/(?=[a-z]{0,100}\d)([a-z0-9]{32,200})(?::(?:x-oauth-basic)?)?@/dgi;
const AUTHORIZATION = /\b(?:authorization["']?: ?["']?(?:basic|token|bearer)|bearer) +([\w.~+/-]{12,}=*)/dgi;

/** A value named as a secret: "password is X". It is matched by lookahead, as it may hold the next such name. */
const NAMED = new RegExp(
  '(?<name>pass(?:word|wd|phrase)|(?<![a-z])(?:pwd|pw)|(?<=_)pass|token|secret|(?:api|access|secret|private|account)[ _-]?key)' +
    `(?=(?<link>["']?[ \\t]{0,9}(?::=|=>|[=:])[ \\t]{0,9}|(?: (?:for|to|on) (?:\\S{1,60} ){0,2}?\\S{1,60})?(?: is| was|['’]s)(?: now| still| set to)?:?\\s{1,9}| )` +
    `(?:["“](?<double>[^"”\\n]{1,500})["”]|['‘\`](?<single>[^'’\`\\n]{1,500})['’\`]|(?<bare>[^\\s"'\`“”‘’]{1,500})))`,
  'dgi',
);

/** Stands for a secret and is none: $TOKEN, <password>, ****, process.env.KEY, getToken(), API_KEY. */
const PLACEHOLDER =
  /^(?:\$[({]|\$[A-Z_]+$|\$[a-z_]+$|[<[{(]|%\w+%$|[*.…]+$|xxx+$|process\.env\.|(?:true|false|null|nil|none|undefined|string|pass|password)$|[A-Z]+(?:_[A-Z]+)+$|[\w.]+\()/;
/** A file, a branch, a revision, an issue, a member in code or the name of an algorithm. */
const ORDINARY =
  /^(?:[\w./-]*\.[A-Za-z][A-Za-z_]*|[a-z0-9._-]*(?:\/[a-z0-9._-]*)+|HEAD[~^@].*|#\d+|v?\d+(?:\.\d+)+|[A-Z]+-\d+|\d+-[a-z-]+|(?:sha|argon|base|pbkdf|oauth|utf|aes|[hr]s|SHA|Argon|Base|PBKDF|OAuth|UTF|AES|[HR]S)-?\d+[a-z-]*)$/;
const WORDS = /^\p{L}+(?:[_/-]\p{L}+)*!*$/u;
/** Words that describe a password rather than being one: "my password is wrong". */
const STATE =
  /(?:ed|ing|[ai]ble|where)$|^(?:t?here|gone|wrong|right|(?:in)?correct|(?:in)?valid|public|private|secret|(?:un)?safe|(?:in)?secure|weak|strong|empty|blank|lost|stolen|hidden|shown|fine|okay|online|live|plaintext|different|short|long|inside|still|also|what|that|this)$/i;

/** Generated text changes between small letters, capitals and digits far more often than any name does. */
function looksRandom(value: string): boolean {
  const runs = value.match(/[a-z]+|[A-Z]+|\d+/g) ?? [];
  return runs.length > 0.4 * value.length;
}

interface Naming {
  name: string;
  link: string;
  value: string;
  isQuoted: boolean;
  /** The clause so far, and what follows the value. */
  before: string;
  after: string;
}

function isNamedSecret({ name, link, value, isQuoted, before, after }: Naming): boolean {
  const isPassword = /^p(?!rivate)/i.test(name);
  if (value.length < (isPassword ? 4 : 12) || PLACEHOLDER.test(value)) return false;
  const isAssigned = link.includes('=') || (link === ' ' && /(?:^|\s)--[\w-]*$/.test(before));
  const isApposed = link === ' ' && !isAssigned;
  if (isApposed && !/\b(?:the|my|our|this|with|and) (?:\w+ )?$/i.test(before)) return false;
  if (/\s/.test(value)) return isPassword && !isApposed && !link.includes(':');
  if (!isQuoted && ORDINARY.test(value)) return false;
  if (!isAssigned) {
    // "The branch with the password is fix-2" names a branch, and "the one with my token is 3f2a9c1" a commit.
    const isAboutHolder = /\b(?:commit|one|branch|tag|file)e?s? (?:with|that|which|holding|containing)\b/i.test(before);
    const couldBeId = /^(?=\d*[a-f])[0-9a-f]{7,}$/.test(value);
    if (couldBeId) return !isApposed && !isAboutHolder;
    if (isAboutHolder && !isApposed && !isQuoted && /\bthe (?:\w+ )?$/i.test(before)) return false;
  }
  if (!isPassword)
    return WORDS.test(value) ? looksRandom(value) : /\d/.test(value) && !/^(?:[a-z]+\d?[_-])+[a-z]*\d*$/.test(value);
  if (isQuoted || (isAssigned && !/\s./.test(link))) return true;
  if (!WORDS.test(value)) return !isApposed || (value.length >= 6 && !value.includes('-'));
  // A plain word is a password only as the whole of "my password is WORD".
  return (
    !isApposed &&
    /\b(?:my|our) (?:\w+ )?$/i.test(before) &&
    /^(?:[.,;?)"']|[ \t]*(?:\n|$)| (?:and|but|so|please|-)\s)/.test(after) &&
    !STATE.test(value.replace(/!+$/, ''))
  );
}

function* namedSecrets(text: string): Generator<Secret> {
  for (const { groups = {}, indices, index } of text.matchAll(NAMED)) {
    const { name = '', link = '', double, single, bare = '' } = groups;
    const quoted = double ?? single;
    const value = quoted ?? bare.replace(/[.,;:?)]+$/, '');
    const [start = 0] = indices?.groups?.double ?? indices?.groups?.single ?? indices?.groups?.bare ?? [];
    const end = start + value.length;
    const before =
      text
        .slice(Math.max(0, index - 60), index)
        .split(/[.,;!?]\s|\n/)
        .at(-1) ?? '';
    if (isNamedSecret({ name, link, value, isQuoted: quoted !== undefined, before, after: text.slice(end, end + 9) }))
      yield { kind: /^p(?!rivate)/i.test(name) ? 'a password' : 'a token', start, end };
  }
}

function* candidates(text: string): Generator<Secret> {
  // A BEGIN line alone is no secret: it is what people search for to find a key.
  for (const { 0: key, index } of text.matchAll(PRIVATE_KEY))
    if (!/^-----[^-]+-----$/.test(key)) yield { kind: 'a private key', start: index, end: index + key.length };
  for (const match of text.matchAll(SHAPED)) {
    const [kind = ''] = SHAPES[match.slice(1).findIndex(Boolean)] ?? [];
    yield { kind, start: match.index, end: match.index + match[0].length };
  }
  for (const [kind, pattern] of [
    ['a token', URL_TOKEN],
    ['a password', URL_PASSWORD],
    ['a token', AUTHORIZATION],
  ] as const) {
    for (const { 1: value = '', indices } of text.matchAll(pattern)) {
      const [start = 0, end = 0] = indices?.[1] ?? [];
      const isProse = pattern === AUTHORIZATION && WORDS.test(value) && !looksRandom(value);
      if (!isProse && !PLACEHOLDER.test(value) && value !== 'x-oauth-basic') yield { kind, start, end };
    }
  }
  yield* namedSecrets(text);
  // A key that is pasted at a prompt arrives a line at a time.
  const line = text.trim();
  if (
    /^(?:[A-Za-z0-9+/]{40,100}|[A-Za-z0-9+/]{6,100}={1,2})$/.test(line) &&
    /[A-Z]/.test(line) &&
    /[g-z]/.test(line) &&
    looksRandom(line)
  )
    yield { kind: 'part of a key', start: text.indexOf(line), end: text.indexOf(line) + line.length };
}

/** In order, and none overlaps another. */
export function findSecrets(text: string): Secret[] {
  // Compiling the patterns takes a few milliseconds, which most requests are spared.
  if (!/[\w+/-]{20}|=|:\/\/|xox|xapp|pass|pw|token|secret|key|bearer|basic/i.test(text)) return [];
  const found: Secret[] = [];
  for (const secret of [...candidates(text)].sort((a, b) => a.start - b.start)) {
    const last = found.at(-1);
    if (last && secret.start < last.end) last.end = Math.max(last.end, secret.end);
    else found.push(secret);
  }
  return found;
}

/** The text with each secret replaced, by default with the mask. */
export function maskSecrets(text: string, replace: (value: string, kind: string) => string = () => MASK): string {
  let masked = '';
  let done = 0;
  for (const { kind, start, end } of findSecrets(text)) {
    masked += text.slice(done, start) + replace(text.slice(start, end), kind);
    done = end;
  }
  return masked + text.slice(done);
}
