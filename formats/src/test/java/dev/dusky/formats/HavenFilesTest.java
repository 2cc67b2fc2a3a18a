package dev.dusky.formats;

import static dev.dusky.formats.Samples.cells;
import static dev.dusky.formats.Samples.read;
import static dev.dusky.formats.Samples.written;
import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.dusky.InputException;
import dev.dusky.data.Table;
import dev.dusky.io.ReadOptions;
import dev.dusky.io.Tables;
import java.io.ByteArrayInputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The files of haven.R and layouts.py. */
class HavenFilesTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "values.sas7bdat",
                "values5.xpt",
                "values8.xpt",
                "values.sav",
                "values-plain.sav",
                "values.zsav",
                "values113.dta",
                "values114.dta",
                "values115.dta",
                "values117.dta",
                "values118.dta",
                "values119.dta"
            })
    void readsNumbersTextAndDates(String file) {
        Table table = read(file);
        assertThat(table.column("size").numbers()).containsExactly(0.1, -2.5, 1e-15, NaN, 1.0 / 3);
        assertThat(written(table, "size")).endsWith("", "0.3333333333333333");
        assertThat(table.column("id").asFactor().levels()).endsWith("1234567890123456", "1234567890123457");
        assertThat(cells(table, "word")).containsExactly("b", "caf\u00e9", null, "a", "b");
        assertThat(cells(table, "day")).containsExactly("2020-02-29", "1959-12-31", null, "1970-01-01", "2020-02-29");
        assertThat(cells(table, "moment"))
                .startsWith("2020-03-01T09:30", "2020-03-01T09:30:01.500", null, "2020-03-02T00:00");
        if (!file.endsWith("dta")) {
            assertThat(cells(table, "clock")).containsExactly("09:30", "00:00:01.500", null, "25:00", "00:00");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"values.sav", "values.zsav", "values113.dta", "values115.dta", "values117.dta", "values119.dta"})
    void ordersLevelsByTheirCodes(String file) {
        Table table = read(file);
        assertThat(table.column("rating").levels()).containsExactly("low", "medium", "high", "top");
        assertThat(table.column("rating").hasMeaningfulOrder()).isTrue();
        assertThat(cells(table, "rating")).containsExactly("high", "low", "medium", null, "low");
        assertThat(written(table, "rating")).containsExactly("high", "low", "medium", "", "low");
    }

    @ParameterizedTest
    @CsvSource({"values.sas7bdat,.A,.Z", "values5.xpt,.A,.Z", "values114.dta,.a,.z", "values118.dta,.a,.z"})
    void specialMissingValuesAreMissingAndKeepTheirCodes(String file, String first, String last) {
        assertThat(read(file).column("coded").numbers()).containsExactly(1, NaN, NaN, NaN, 2);
        assertThat(written(read(file), "coded")).containsExactly("1", first, last, "", "2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"values.sav", "values-plain.sav", "values.zsav"})
    void readsWhatSpssDeclares(String file) {
        Table table = read(file);
        assertThat(table.column("income").numbers()).containsExactly(10, NaN, NaN, 20, NaN);
        assertThat(written(table, "income")).containsExactly("10", "-99", "995", "20", "999");
        assertThat(table.column("answer").levels()).containsExactly("yes", "no");
        assertThat(written(table, "answer")).containsExactly("no", "yes", "9", "yes", "no");
        assertThat(table.column("sex").levels()).containsExactly("woman", "man");
        assertThat(cells(table, "sex")).containsExactly("man", "woman", null, "woman", "man");
        assertThat(cells(table, "region")).containsExactly("Upper", "Lower", null, "Upper", "Lower");
        assertThat(cells(table, "essay")).containsExactly("0123456789".repeat(60), "short", null, "short", "end");
        assertThat(table.column("a_rather_long_name").numbers()).containsExactly(1, 2, 3, 4, 5);
    }

    @Test
    void labelsThatAreFewOrRepeatedMergeNothing() {
        Table table = read("values.sav");
        assertThat(table.column("scale").numbers()).containsExactly(0, 3, 5, 7, 10);
        assertThat(table.column("stray").levels()).containsExactly("red", "green", "blue", "7");
        assertThat(table.column("twice").levels()).containsExactly("other (1)", "main", "other (3)");
        assertThat(written(table, "twice")).isEqualTo(cells(table, "twice"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"values117.dta", "values118.dta", "values119.dta"})
    void readsLongStrings(String file) {
        assertThat(cells(read(file), "essay")).containsExactly("0123456789".repeat(300), "short", null, "short", "end");
    }

    @ParameterizedTest
    @ValueSource(strings = {"big114.dta", "big118.dta"})
    void readsEachStataTypeWithItsHighByteFirst(String file) {
        Table table = read(file);
        assertThat(table.column("small").numbers()).containsExactly(-127, 100, 0);
        assertThat(table.column("medium").numbers()).containsExactly(-32767, 32740, 0);
        assertThat(table.column("large").numbers()).containsExactly(-2147483647, 2147483620, 0);
        assertThat(table.column("single").numbers()).containsExactly(0.1f, NaN, -1);
        assertThat(cells(table, "word")).containsExactly("caf\u00e9", "b", null);
        assertThat(table.column("rating").levels()).containsExactly("low", "high");
    }

    @ParameterizedTest
    @ValueSource(strings = {"char64", "char32-big", "binary32", "binary64-big"})
    void readsCompressedSas(String name) {
        Table table = read(name + ".sas7bdat");
        assertThat(table.rowCount()).isEqualTo(40);
        for (int i = 0; i < 40; i++) {
            assertThat(table.column("x").numbers()[i]).isEqualTo(i / 4.0);
            assertThat(table.column("note").cell(i))
                    .isEqualTo("row " + i + "x".repeat(i == 2 ? 300 : i % 25) + " ".repeat(i % 5) + "!");
        }
    }

    @Test
    void aTransportFileHasLongNamesAndNoRowsOfPadding() {
        assertThat(read("values8.xpt").column("a_rather_long_name").numbers()).containsExactly(1, 2, 3, 4, 5);
        assertThat(read("narrow.xpt").column("x").numbers()).containsExactly(1, 2, 3);
    }

    @Test
    void refusesATransportFileOfSeveralMembers() {
        byte[] one = Samples.bytes("narrow.xpt");
        byte[] two = ByteBuffer.allocate(2 * one.length - 240)
                .put(one)
                .put(one, 240, one.length - 240)
                .array();
        assertThatThrownBy(() -> read(two))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("several data sets");
    }

    @Test
    void textThatCannotBeDecodedStopsOnlyItsOwnColumn() {
        byte[] bytes = Samples.edited("values.sav", "caf\u00c3\u00a9", "caf\u00e9s");
        Table table = read(bytes);
        assertThat(table.column("size").size()).isEqualTo(5);
        assertThatThrownBy(() -> table.column("word"))
                .isInstanceOfSatisfying(
                        InputException.class,
                        fault -> assertThat(fault.settings()).contains("encoding"));
        ReadOptions latin = ReadOptions.defaults().withEncoding(StandardCharsets.ISO_8859_1);
        assertThat(cells(Tables.read(new ByteArrayInputStream(bytes), latin), "word"))
                .contains("caf\u00e9s");
    }
}
