/** EXPLAIN reads no file, so the path need not exist. */
export const files = (format: string): string =>
  `'connector' = 'filesystem', 'path' = 'data/unused', 'format' = '${format}'`;

/** The sources, by name. A script defines those that it mentions. */
export const TABLES: Readonly<Record<string, string>> = {
  trips: `CREATE TABLE trips (trip_id BIGINT, rider STRING, city STRING, seats INT, fare DECIMAL(10, 2), km DOUBLE, shared BOOLEAN, currency STRING, booked TIMESTAMP(3), ts TIMESTAMP(3), pt AS PROCTIME(), WATERMARK FOR ts AS ts - INTERVAL '5' SECOND) WITH (${files('json')})`,
  payments: `CREATE TABLE payments (payment_id BIGINT, trip_id BIGINT, rider STRING, amount DECIMAL(12, 2), \`method\` STRING, due DATE, ts TIMESTAMP(3), WATERMARK FOR ts AS ts - INTERVAL '1' SECOND) WITH (${files('csv')})`,
  pings: `CREATE TABLE pings (car STRING, ms BIGINT, speed FLOAT, battery SMALLINT, tags ARRAY<STRING>, extras MAP<STRING, INT>, spot ROW<lat DOUBLE, lon DOUBLE>, stops ARRAY<ROW<place STRING, wait INT>>, payload STRING, ts AS TO_TIMESTAMP_LTZ(ms, 3), WATERMARK FOR ts AS ts) WITH (${files('json')})`,
  rates: `CREATE TABLE rates (currency STRING, rate DECIMAL(10, 4), changed TIMESTAMP(3), WATERMARK FOR changed AS changed, PRIMARY KEY (currency) NOT ENFORCED) WITH (${files('debezium-json')})`,
  riders: `CREATE TABLE riders (rider STRING NOT NULL, home VARCHAR(40), age TINYINT, joined DATE, wakes TIME, photo BYTES, PRIMARY KEY (rider) NOT ENFORCED) WITH ('connector' = 'datagen', 'number-of-rows' = '10')`,
  stock: `CREATE TABLE stock (part STRING, depot INT, units INT, ts TIMESTAMP(3), WATERMARK FOR ts AS ts) WITH (${files('canal-json')})`,
};

/** The columns of each source, in groups of one kind of type. */
export const COLUMNS: Readonly<Record<string, readonly (readonly string[])[]>> = {
  trips: [['trip_id', 'seats', 'fare', 'km'], ['rider', 'city', 'currency'], ['shared'], ['booked', 'ts', 'pt']],
  payments: [
    ['payment_id', 'trip_id', 'amount'],
    ['rider', '`method`'],
    ['due', 'ts'],
  ],
  pings: [['ms', 'speed', 'battery'], ['car', 'payload'], ['tags', 'stops'], ['extras'], ['spot'], ['ts']],
  rates: [['currency'], ['rate'], ['changed']],
  riders: [['rider', 'home'], ['age'], ['joined'], ['wakes'], ['photo']],
  stock: [['part'], ['depot', 'units'], ['ts']],
};

export function tablesIn(sql: string): string[] {
  return Object.keys(TABLES).filter((name) => new RegExp(`\\b${name}\\b`).test(sql));
}
