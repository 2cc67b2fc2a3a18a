package dev.dusky.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.dusky.InputException;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WrittenTablesTest {
    private static String csv(Column... columns) {
        StringWriter text = new StringWriter();
        Tables.write(Table.of(columns), text);
        return text.toString();
    }

    private static Table read(String csv) {
        return Tables.read(new ByteArrayInputStream(csv.getBytes(StandardCharsets.UTF_8)), ReadOptions.defaults());
    }

    @Test
    void quotesWhatNeedsItAndKeepsFormulasFromRunning() {
        assertThat(csv(
                        Column.text("@who", "=1+1", "a,\"b\"", null, "-3"),
                        Column.parse("id", "007", "12345678901234567890", "7", null),
                        Column.numeric("x", -1, 0.1 + 0.2, Double.NaN, Double.NEGATIVE_INFINITY)))
                .isEqualTo("""
                        '@who,id,x
                        '=1+1,007,-1
                        "a,""b\""",12345678901234567890,0.30000000000000004
                        ,7,
                        -3,,-Inf
                        """);
    }

    @Property(tries = 300)
    void everyNumberComesBack(@ForAll long bits) {
        // The product spreads small integers over all doubles, and adding zero drops the sign of a zero.
        double value = Double.longBitsToDouble(bits * 0x9E3779B97F4A7C15L) + 0.0;
        double[] values = {value, Math.PI * bits, Double.NaN};
        assertThat(read(csv(Column.numeric("x", values))).column("x").numbers()).containsExactly(values);
    }

    @Test
    void aFileIsUtf8AndReplacesAnEarlierOne(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("out.csv"), "an earlier and much longer file");
        Tables.write(Table.of(Column.text("name", "\u00e9"), Column.numeric("x", 1.5)), file);
        assertThat(file).usingCharset(StandardCharsets.UTF_8).hasContent("name,x\n\u00e9,1.5\n");
    }

    @Test
    void whatCannotBeWrittenIsRefused(@TempDir Path folder) {
        assertThatThrownBy(() -> Tables.write(Table.of(Column.numeric("x", 1)), folder.resolve("absent/out.csv")))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("its folder does not exist");
        assertThatThrownBy(() -> csv()).isInstanceOf(InputException.class).hasMessageContaining("no columns");
    }
}
