export type LanguageName = 'java' | 'kotlin' | 'scala' | 'python' | 'javascript';

export type HostKind = LanguageName | 'sql' | 'markdown' | 'asciidoc' | 'zeppelin' | 'jupyter' | 'yaml';

const NAMES: Readonly<Record<HostKind, string>> = {
  sql: 'sql fql flinksql flink-sql hql ddl dml',
  java: 'java',
  kotlin: 'kt kts kotlin',
  scala: 'scala sc',
  python: 'py python python3',
  javascript: 'js mjs cjs ts mts cts javascript typescript',
  asciidoc: 'adoc asciidoc',
  markdown: 'md mdx markdown',
  zeppelin: 'zpln',
  jupyter: 'ipynb',
  yaml: 'yaml yml',
};

const KINDS = new Map(
  Object.entries(NAMES).flatMap(([kind, names]) => names.split(' ').map((name) => [name, kind as HostKind] as const)),
);

/** By a file's extension, or by the name of a language on a fence or a notebook. */
export function kindNamed(name: string): HostKind | undefined {
  return KINDS.get(name.toLowerCase());
}

export function kindOfFile(path: string): HostKind | undefined {
  if (path === '<stdin>') return 'sql';
  // Zeppelin's name for every notebook before 0.9.
  if (/(?:^|[\\/])note\.json$/.test(path)) return 'zeppelin';
  return kindNamed(/\.(\w+)(?:\.(?:j2|jinja2?|tpl|tmpl|template))?$/.exec(path)?.[1] ?? '');
}

export function isHost(path: string): boolean {
  return kindOfFile(path) !== undefined;
}
