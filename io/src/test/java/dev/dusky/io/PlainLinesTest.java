package dev.dusky.io;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dusky.InputException;
import dev.dusky.data.Table;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A long file's later lines are split by a quicker way than its first, which must give the same. */
class PlainLinesTest {
    private static final String ROW = "1.5,\"a\",7";

    private static Table read(int before, String line, String ending) {
        String text = "x,g,n" + ending + (ROW + ending).repeat(before) + line + ending + "2.5,b,8";
        return Tables.read(new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)), ReadOptions.defaults());
    }

    /** The last two rows with each column's type, or the refusal without its line. */
    private static String outcome(int before, String line, String ending) {
        try {
            Table table = read(before, line, ending);
            return table.columnNames().stream()
                    .map(table::column)
                    .map(column -> column.isNumeric() + " " + (column.size() - before) + " "
                            + column.cell(column.size() - 2) + " " + column.cell(column.size() - 1))
                    .toList()
                    .toString();
        } catch (InputException refusal) {
            return String.valueOf(refusal.getMessage()).replace("ine " + (before + 2), "ine N");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "-1e-3,c,9",
                "NA,.,",
                " 3.5 ,\u00a0c, 9",
                "3.5,e\u0301,\uff19",
                "3.5,\"c,d\",9",
                "3.5,\"c\"\"d\",9",
                "3.5,\"c\nd\",9",
                "3.5, \"c\" ,9",
                "3.5,c\"d,9",
                "3.5,\"\",9",
                "",
                ",,",
                " , , ",
                "3.5,c",
                "3.5,c,9,",
                "3.5,c,9,1",
                "x,g,n",
                " x,\"g\",n ",
                "3.5,\"c,9",
                "\"3.5\",c,\"9\""
            })
    void aLateLineIsReadAsAnEarlyOneIs(String line) {
        for (String ending : List.of("\n", "\r\n", "\r")) {
            assertThat(outcome(6000, line, ending)).isEqualTo(outcome(20, line, ending));
        }
    }

    @Test
    void noRowIsLostOrRepeatedAroundACellOfSeveralLines() {
        for (int before = Header.SAMPLE - 4; before < Header.SAMPLE + 2; before++) {
            Table table = read(before, "3.5,\"c\r\n\nd\",9\n\n" + ROW, "\n");
            assertThat(Arrays.stream(table.column("n").numbers()).sum()).isEqualTo(7 * (before + 1) + 9 + 8);
        }
    }
}
