/** The table that the rules' examples read. */
export const EXAMPLE_SCHEMA = `CREATE TABLE sales (
  shop STRING,
  item STRING,
  qty INT,
  ts TIMESTAMP(3),
  shipped_at TIMESTAMP(3),
  pt AS PROCTIME(),
  WATERMARK FOR ts AS ts - INTERVAL '5' SECOND
) WITH ('connector' = 'datagen');`;
