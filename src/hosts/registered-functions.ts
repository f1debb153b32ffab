const REGISTRATION =
  /\b(?:create\w{0,30}[fF]unction|register\w{0,30}[fF]unction)\s{0,200}\(\s{0,200}\\?["'](\w{1,200})\\?["']/g;

/** The names, in upper case, of the functions that a Java, Scala or Python program gives its table environment. */
export function registeredFunctions(program: string): string[] {
  return [...program.matchAll(REGISTRATION)].map(([, name = '']) => name.toUpperCase());
}

/** A module, such as Hive's, brings functions whose names the program does not show. */
export function loadsModule(program: string): boolean {
  return /\.load(?:M|_m)odule\s{0,200}\(/.test(program);
}
