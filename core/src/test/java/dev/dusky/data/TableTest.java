package dev.dusky.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TableTest {
    @Test
    void identifiersKeepTheirSpelling() {
        Column column = Column.parse("id", "007", "7", "12345678901234567890", "12345678901234567891", "7");
        assertThat(column.isNumeric()).isTrue();
        assertThat(column.asFactor().levels())
                .containsExactly("007", "7", "12345678901234567890", "12345678901234567891");
        assertThat(column.asFactor().codes()).containsExactly(0, 1, 2, 3, 1);
    }

    @Test
    void numbersSortByValueAndTextByCharacterCode() {
        assertThat(Column.numeric("x", 10, 2, -0.0, 0, 2.5).asFactor().levels()).containsExactly("0", "2", "2.5", "10");
        assertThat(Column.text("x", "b", "a", "B", null).levels()).containsExactly("B", "a", "b");
    }

    @ParameterizedTest
    @ValueSource(strings = {"1d", "2f", "0x10", "1e", "-", "Infinity"})
    void javaOnlyNumberSyntaxIsText(String cell) {
        assertThat(Column.parse("x", "1", cell).isNumeric()).isFalse();
    }

    @Test
    void filteredRowsKeepTheirNumbers() {
        Table kept = Table.of(Column.parse("dose", "1.0", "2.0", "1.0"), Column.numeric("y", 5, 6, 7))
                .where("dose", "1");
        assertThat(kept.column("y").numbers()).containsExactly(5, 7);
        assertThat(kept.rowNumber(1)).isEqualTo(3);
    }

    @Test
    void laterChangesToAnArrayDoNotReachTheColumn() {
        double[] values = {1, 2};
        Column column = Column.numeric("x", values);
        values[0] = 9;
        column.numbers()[1] = 9;
        assertThat(column.numbers()).containsExactly(1, 2);
    }

    @Test
    void malformedTablesAreRefusedByName() {
        assertThatThrownBy(() -> Table.of(Column.numeric("a", 1), Column.numeric("b", 1, 2)))
                .hasMessageContaining("'b' has 2 rows");
        assertThatThrownBy(() -> Table.of(Column.numeric("a", 1), Column.numeric("a", 2)))
                .hasMessageContaining("named 'a'");
        assertThatThrownBy(() -> Column.factor("f", List.of("x"), "y")).hasMessageContaining("holds 'y'");
    }
}
