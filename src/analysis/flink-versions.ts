export const FLINK_VERSIONS = ['1.15', '1.16', '1.17', '1.18', '1.19', '1.20', '2.0', '2.1', '2.2', '2.3'] as const;

export type FlinkVersion = (typeof FLINK_VERSIONS)[number];

/** Takes `1.20` and `1.20.3` alike. */
export function findFlinkVersion(text: string): FlinkVersion | undefined {
  if (FLINK_VERSIONS.includes(text as FlinkVersion)) return text as FlinkVersion;
  const minor = /^(\d+\.\d+)\.\d+$/.exec(text)?.[1];
  return FLINK_VERSIONS.find((version) => version === minor);
}

export function isBefore(version: FlinkVersion, other: FlinkVersion): boolean {
  return FLINK_VERSIONS.indexOf(version) < FLINK_VERSIONS.indexOf(other);
}
