export function quoteString(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

export function quoteName(name: string): string {
  return `\`${name.replaceAll('`', '``')}\``;
}

export function setStatement(key: string, value: string): string {
  return `SET ${quoteString(key)} = ${quoteString(value)}`;
}
