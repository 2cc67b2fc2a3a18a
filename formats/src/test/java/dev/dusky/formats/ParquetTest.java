package dev.dusky.formats;

import static dev.dusky.formats.Samples.cells;
import static dev.dusky.formats.Samples.read;
import static dev.dusky.formats.Samples.written;
import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.dusky.InputException;
import dev.dusky.data.Table;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The files of duckdb.sql, spark.sql and arrow.mjs. */
class ParquetTest {
    static Stream<String> series() throws IOException {
        return Samples.all().filter(name -> name.startsWith("series-"));
    }

    @ParameterizedTest
    @MethodSource("series")
    void readsEachWritersCodecsAndPages(String file) {
        Table table = read(file);
        assertThat(table.rowCount()).isEqualTo(200);
        assertThat(table.column("x").numbers())
                .containsExactly(IntStream.range(0, 200)
                        .mapToDouble(i -> i % 7 == 3 ? NaN : i / 4.0)
                        .toArray());
        for (int i = 0; i < 200; i++) {
            assertThat(table.column("n").numbers()[i]).isEqualTo(i * i - 500);
            assertThat(table.column("g").cell(i)).isEqualTo("g" + i % 3);
            assertThat(table.column("note").cell(i)).isEqualTo("row " + i);
            assertThat(table.column("flag").cell(i)).isEqualTo(i % 3 == 0 ? "TRUE" : "FALSE");
        }
    }

    @Test
    void readsSparksTimestamps() {
        assertThat(cells(read("series-spark-snappy.parquet"), "moment"))
                .startsWith("2020-03-01T09:30", "2020-03-01T09:30:01");
    }

    @Test
    void readsLogicalTypes() {
        Table table = read("types.parquet");
        assertThat(table.column("id").isNumeric()).isTrue();
        assertThat(table.column("id").asFactor().levels()).containsExactly("9007199254740992", "9007199254740993");
        assertThat(cells(table, "huge")).containsExactly("18446744073709551615", "1", null);
        assertThat(table.column("count").numbers()).containsExactly(4294967295.0, 1, NaN);
        assertThat(table.column("single").numbers()).containsExactly(0.1f, NaN, NaN);
        assertThat(table.column("price").numbers()).containsExactly(-1.5, 2, NaN);
        assertThat(cells(table, "wide")).containsExactly("123456789012345678901234.5", "-1", null);
        assertThat(cells(table, "day")).containsExactly("2020-02-29", "1959-12-31", null);
        assertThat(cells(table, "moment")).containsExactly("2020-03-01T09:30", "1969-12-31T23:59:59.500", null);
        assertThat(cells(table, "clock")).containsExactly("09:30", "00:00:01", null);
        assertThat(cells(table, "uuid")).containsExactly("123e4567-e89b-12d3-a456-426614174000", null, null);
    }

    @Test
    void passesOnWhatNoModelCanUse() {
        Table table = read("types.parquet");
        assertThat(written(table, "blob")).containsExactly("00ff", "", "");
        assertThat(written(table, "list")).containsExactly("[[1,null],[],null]", "[]", "");
        assertThat(written(table, "struct"))
                .containsExactly("{\"a\":1,\"b\":[\"x\\\"\",\"y\"]}", "{\"a\":null,\"b\":null}", "");
        assertThat(written(table, "map")).containsExactly("[{\"key\":\"k\",\"value\":true}]", "", "");
        for (String title : List.of("blob", "list", "struct", "map")) {
            assertThatThrownBy(() -> table.column(title))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining(title);
        }
    }

    @Test
    void keepsAFactorsOrderOnlyWhereTheWriterDoes() {
        Table table = read("factor-as-cpp.parquet");
        assertThat(table.column("rating").levels()).containsExactly("low", "medium", "high");
        assertThat(table.column("word").levels()).containsExactly("high", "low", "medium");
        assertThat(read("factor-rust.parquet").column("rating").levels()).containsExactly("high", "low", "medium");
    }

    @Test
    void refusesACodecByName() {
        assertThatThrownBy(() -> read("brotli.parquet").column("x"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("Brotli");
    }
}
