package dev.dusky.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.dusky.InputException;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import org.junit.jupiter.api.Test;

class TableReportTest {
    private static final Table TABLE =
            Table.of(Column.text("term", "=a", "b\u001b[2J"), Column.numeric("p", 0, 0.00002));

    @Test
    void aColumnHoldsPValuesOnlyIfItsMakerSaysSo() {
        assertThat(TableReport.ofTests(TABLE).toString()).contains("<1e-16", "2.0e-05");
        assertThat(TableReport.of(TABLE).toString()).contains("0.00002").doesNotContain("<1e-16");
    }

    @Test
    void testsNeedTheirPValues() {
        assertThatThrownBy(() -> TableReport.ofTests(Table.of(Column.numeric("statistic", 1))))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("no column 'p'");
    }

    @Test
    void remarksAfterTheNumbersReadFromTheLeftAndMayBeBlank() {
        Table table = Table.of(
                Column.text("name", "a", null, "c"),
                Column.numeric("empty", Double.NaN, Double.NaN, Double.NaN),
                Column.numeric("n", 1, 20, Double.NaN),
                Column.text("why", "short", null, "a longer one"));
        assertThat(TableReport.of(table).toString().lines())
                .containsExactly("  name   n  why", "  a      1  short", "  -     20", "  c      -  a longer one");
    }

    @Test
    void theUsersTextStaysText() {
        assertThat(TableReport.of(TABLE).toString()).doesNotContain("\u001b");
        assertThat(TableReport.of(TABLE).toString(Format.CSV)).startsWith("term,p\n'=a,0\n");
        assertThat(TableReport.of(TABLE).toString(Format.JSON)).contains("\"=a\"", "b\\u001B[2J");
    }
}
