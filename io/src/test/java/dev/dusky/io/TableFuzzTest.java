package dev.dusky.io;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dusky.InputException;
import dev.dusky.data.Table;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

/** Any bytes give a table or an InputException. */
class TableFuzzTest {
    private static void assertReadOrRefused(byte[] bytes) {
        try {
            Table table = Tables.read(new ByteArrayInputStream(bytes), ReadOptions.defaults());
            table.columnNames()
                    .forEach(name ->
                            assertThat(table.column(name).asFactor().size()).isEqualTo(table.rowCount()));
        } catch (InputException refusal) {
            assertThat(refusal).message().isNotBlank();
        }
    }

    @Provide
    Arbitrary<List<String>> pieces() {
        return Arbitraries.of(
                        ",", ",", ";", "\t", "|", " ", "\n", "\n", "\r", "\"", "\\\"", ".a", "a", "b", "1", "007",
                        "1,5", "1.000", "-", "e9", "NA", "Inf", "\u00a0", "\u0308", "\ufeff", "\u2212")
                .list()
                .ofMaxSize(40);
    }

    @Property(seed = "1", tries = 1500)
    void anyText(@ForAll("pieces") List<String> pieces) {
        assertReadOrRefused(String.join("", pieces).getBytes(StandardCharsets.UTF_8));
    }

    @Provide
    Arbitrary<String> marks() {
        return Arbitraries.of("", "1f8b", "1f8b0800", "504b0304", "fffe", "fffe0000", "efbbbf");
    }

    @Property(seed = "2", tries = 300)
    void anyBytesAfterAnyMark(@ForAll("marks") String mark, @ForAll byte[] rest) {
        byte[] start = HexFormat.of().parseHex(mark);
        assertReadOrRefused(ByteBuffer.allocate(start.length + rest.length)
                .put(start)
                .put(rest)
                .array());
    }

    @Provide
    Arbitrary<List<String>> cells() {
        Arbitrary<String> types =
                Arbitraries.of("", " t='s'", " t='b'", " t='e'", " t='d'", " t='str'", " s='-1'", " <");
        Arbitrary<String> values = Arbitraries.of("", "1", "-2.5", "1e999", "1e-999999999", "x", "&a;", "<v>");
        return types.flatMap(type -> values.map(value -> type + "><v>" + value + "</v>"))
                .list()
                .ofMaxSize(3);
    }

    @Property(seed = "3", tries = 200)
    void anyCellsInAWorkbook(@ForAll("cells") List<String> cells) throws IOException {
        assertReadOrRefused(SpreadsheetTest.ofCells(cells.toArray(String[]::new)));
    }

    @Property(seed = "4", tries = 200)
    void anyDamageToAWorkbook(@ForAll long seed) throws IOException {
        byte[] bytes = SpreadsheetTest.ofCells("><v>1</v>");
        Random random = new Random(seed);
        bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
        assertReadOrRefused(bytes);
    }
}
