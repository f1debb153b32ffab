export interface Output {
  readonly isTTY?: boolean;
}

/** Only a terminal does. An empty NO_COLOR counts as not set, as no-color.org has it. */
export function takesColour({ isTTY }: Output, env: NodeJS.ProcessEnv = process.env): boolean {
  return isTTY === true && !env.NO_COLOR && env.TERM !== 'dumb';
}
