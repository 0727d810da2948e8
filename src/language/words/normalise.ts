import { linkedCommit, linkedPullRequest } from './links.js';

const ESCAPES: Record<string, string> = { '&lt;': '<', '&gt;': '>', '&amp;': '&' };

/** A link's label is what was typed, unless the link names a commit or a pull request: services shorten those. */
function meant(address: string, label: string): string {
  return (linkedCommit(address) ?? linkedPullRequest(address)) ? address : label;
}

/** Takes off what chat services and keyboards add. Letters, case and quotes stay, since a message may hold them. */
export function normalise(text: string): string {
  return text
    .replace(/[\u200b\u2060\ufeff]/g, '')
    .replace(/<((?:https?|mailto):[^|<>\s]*)\|([^<>]*)>/g, (_, address, label) => meant(address, label))
    .replace(/<(?:mailto:|(?=https?:))([^|<>\s]*)>/g, '$1')
    .replace(/\[([^[\]]+)\]\(<?(https?:[^()\s]*)\)/g, (_, label, address) => meant(address, label))
    .replace(/<(?:@[!&]?\w+(?:\|[^<>]*)?|a?:\w+:\d+)>/g, ' ')
    .replace(/&(?:lt|gt|amp);/g, (entity) => ESCAPES[entity] ?? entity)
    .replace(/\\([_*~`|>#-])/g, '$1')
    .replace(/(?<!\S)([*_])(\p{L}[\p{L} ]*)\1(?![^\s,.!?])/gu, '$2')
    .replace(/[^\S\n]/g, ' ')
    .replace(/```(?:(?:sh|bash|shell|console)\n)?/g, '`')
    .replace(/`\s*(git [^`]*)`/g, '$1')
    .trim()
    .replace(/^`([^`]*)`$/, '$1')
    .replace(/^\$ +(?=git )/, '')
    .trim();
}
