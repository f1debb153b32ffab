import type { SqlFunction } from './entry.js';

const PARTS = ['PROTOCOL', 'AUTHORITY', 'USERINFO', 'HOST', 'PATH', 'QUERY', 'FILE', 'REF'];

export const URLS: readonly SqlFunction[] = [
  {
    names: ['PARSE_URL'],
    usage: 'PARSE_URL(url, part[, key])',
    doc: `The ${PARTS.join(', ')} of an http, https, ftp or file URL, or else NULL. With QUERY, \`key\` names one parameter.`,
    examples: [
      ...PARTS.map((part) => `PARSE_URL(url, '${part}')`),
      "PARSE_URL(url, 'host')",
      "PARSE_URL(url, 'QUERY', 'id')",
    ],
    takes: 'text text text?',
    code: (site, ...args) => ({ orNull: site.run(args.length > 2 ? 'parameterOfUrl' : 'partOfUrl', ...args) }),
  },
  {
    names: ['URL_ENCODE', 'URL_DECODE'],
    usage: 'URL_ENCODE(s), URL_DECODE(s)',
    doc: 'As in an HTML form, where a space is `+`. NULL if the text cannot be decoded.',
    examples: ['URL_ENCODE(s)', "URL_ENCODE(url || '~*!')", 'URL_DECODE(url)'],
    takes: 'text',
    code: (site, text) =>
      site.call.name === 'URL_ENCODE' ? site.run('encodeFormText', text) : { orNull: site.run('decodeFormText', text) },
  },
];
