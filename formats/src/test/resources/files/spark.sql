-- Writes Spark's Parquet files. Run it here with spark-sql -f, and move each folder's one part to NAME.parquet.
SET spark.sql.session.timeZone = UTC;
CREATE TEMPORARY VIEW series AS
SELECT CASE WHEN id % 7 <> 3 THEN id / 4 END AS x, int(id * id - 500) AS n, 'g' || id % 3 AS g, 'row ' || id AS note,
    id % 3 = 0 AS flag, timestamp_seconds(1583055000 + id) AS moment
FROM range(0, 200, 1, 1);
INSERT OVERWRITE DIRECTORY 'series-spark-snappy' USING parquet TABLE series;
INSERT OVERWRITE DIRECTORY 'series-spark-lz4' USING parquet OPTIONS (compression 'lz4') TABLE series;
INSERT OVERWRITE DIRECTORY 'series-spark-v2' USING parquet
    OPTIONS (compression 'zstd', 'parquet.writer.version' 'v2', 'parquet.page.row.count.limit' '100') TABLE series;
