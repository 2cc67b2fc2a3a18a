package dev.dusky.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TableTextTest {
    @Test
    void alignsRoundsAndKeepsIdentifiers() {
        Table table = Table.of(
                Column.parse("id", "007", "12345678901234567890", null),
                Column.text("word", "a\nb", null, "longer"),
                Column.numeric("x", 1 / 3.0, 1234567, Double.NEGATIVE_INFINITY));
        assertThat(table.toString().lines())
                .containsExactly(
                        "                  id  word           x",
                        "                 007  a b     0.333333",
                        "12345678901234567890  NA       1234567",
                        "                  NA  longer      -Inf");
    }

    @Test
    void aLargeTableShowsItsCornerAndSaysSo() {
        Table table = Table.of(IntStream.range(0, 30)
                .mapToObj(j -> Column.numeric("c" + j + "-".repeat(100), new double[1000]))
                .toList());
        assertThat(table.toString().lines())
                .hasSize(23)
                .allMatch(line -> line.length() <= 12 * 42)
                .endsWith("(the first 20 of 1000 rows)", "(the first 12 of 30 columns)");
    }

    @Test
    void anEmptyTableShowsWhatItHas() {
        assertThat(Table.of()).hasToString("(no columns)");
        assertThat(Table.of(Column.numeric("x"), Column.text("g"))).hasToString("x  g");
    }
}
