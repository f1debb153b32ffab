/** Welford's running variance, step for step as Flink 2.3 computes it. */
export interface Moments {
  count: number;
  mean: number;
  /** The sum of squared distances from the mean. */
  squares: number;
}

export function addToMoments(moments: Moments, value: number): void {
  const distance = value - moments.mean;
  moments.mean += distance / ++moments.count;
  moments.squares += distance * (value - moments.mean);
}

export function mergeMoments(into: Moments, from: Moments): void {
  if (from.count === 0) return;
  if (into.count === 0) return void Object.assign(into, from);
  const count = into.count + from.count;
  const distance = from.mean - into.mean;
  into.squares = into.squares + from.squares + ((into.count * from.count) / count) * distance * distance;
  into.mean += (from.count / count) * distance;
  into.count = count;
}
