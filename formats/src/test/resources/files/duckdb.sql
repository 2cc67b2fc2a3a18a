-- Writes DuckDB's Parquet files. Run it here, after haven.R: duckdb < duckdb.sql
COPY (FROM 'trial.csv') TO 'trial.parquet';

CREATE TABLE series AS
SELECT CASE WHEN i % 7 <> 3 THEN i / 4 END AS x, (i * i - 500)::INTEGER AS n, 'g' || i % 3 AS g, 'row ' || i AS note,
    i % 3 = 0 AS flag
FROM range(200) AS t(i);
COPY series TO 'series-duckdb-snappy.parquet';
COPY series TO 'series-duckdb-gzip.parquet' (COMPRESSION gzip);
COPY series TO 'series-duckdb-lz4.parquet' (COMPRESSION lz4_raw);
COPY series TO 'series-duckdb-v2.parquet' (COMPRESSION uncompressed, PARQUET_VERSION v2);
COPY series TO 'brotli.parquet' (COMPRESSION brotli);

COPY (
    SELECT * FROM (VALUES
        (9007199254740993, 18446744073709551615::UBIGINT, 4294967295::UINTEGER, 0.1::FLOAT, -1.50::DECIMAL(9, 2),
            123456789012345678901234.5::DECIMAL(30, 1), DATE '2020-02-29', TIMESTAMP '2020-03-01 09:30', TIME '09:30',
            '123e4567-e89b-12d3-a456-426614174000'::UUID, '\x00\xFF'::BLOB, [[1, NULL], [], NULL],
            {'a': 1, 'b': ['x"', 'y']}, MAP {'k': true}),
        (9007199254740992, 1, 1, 'NaN'::FLOAT, 2, -1, DATE '1959-12-31', TIMESTAMP '1969-12-31 23:59:59.5',
            TIME '00:00:01', NULL, NULL, [], {'a': NULL, 'b': NULL}, NULL),
        (NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL)
    ) AS t(id, huge, count, single, price, wide, day, moment, clock, uuid, blob, list, struct, map)
) TO 'types.parquet' (COMPRESSION uncompressed);
