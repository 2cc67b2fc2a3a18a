package dev.dusky.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.dusky.InputException;
import dev.dusky.data.Table;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Text files as R, pandas, SPSS, Stata, SAS and survey tools write them. */
class ExportsTest {
    private static Table read(String text, ReadOptions options) {
        return Tables.read(new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)), options);
    }

    private static Table read(String text) {
        return read(text, ReadOptions.defaults());
    }

    private static List<String> cells(Table table, String name) {
        return IntStream.range(0, table.rowCount())
                .mapToObj(table.column(name)::cell)
                .toList();
    }

    @Provide
    Arbitrary<List<String>> awkwardCells() {
        return Arbitraries.of("a", "b c", "\"", ",", ";", "\t", "\n", "\r\n", "\\", "1", "|", "'")
                .list()
                .ofMaxSize(5)
                .map(pieces -> "x" + String.join("", pieces) + "y")
                .list()
                .ofMinSize(1)
                .ofMaxSize(6);
    }

    @Property(seed = "1", tries = 400)
    void validRfc4180IsAlwaysRead(@ForAll("awkwardCells") List<String> notes) {
        String text = IntStream.range(0, notes.size())
                .mapToObj(row -> row + ",\"" + notes.get(row).replace("\"", "\"\"") + "\",0.5\r\n")
                .collect(Collectors.joining("", "n,note,y\r\n", ""));
        assertThat(cells(read(text), "note")).isEqualTo(notes);
    }

    @Provide
    Arbitrary<String> separators() {
        return Arbitraries.of(" ", "\t", ",", ";");
    }

    /**
     * R's ?write.table: text and names are quoted, a quote within them follows a backslash, row names have no title.
     */
    @Property(seed = "2", tries = 400)
    void whatWriteTableWritesIsRead(@ForAll("awkwardCells") List<String> notes, @ForAll("separators") String sep) {
        String text = IntStream.range(0, notes.size())
                .mapToObj(row -> "\"" + (row + 1) + "\"" + sep + "\""
                        + notes.get(row).replace("\"", "\\\"") + "\"" + sep + sep + "0.5\n")
                .collect(Collectors.joining("", String.join(sep, "\"note\"", "\"empty\"", "\"y\"\n"), ""));
        Table table = read(text);
        assertThat(cells(table, "note")).isEqualTo(notes);
        assertThat(table.column("y").numbers()).containsOnly(0.5);
    }

    @Test
    void aBackslashMayEndAQuotedCell() {
        Table table = read("\"path\" \"note\"\n\"1\" \"C:\\\" \"5\\\" pot\"\n\"2\" \"D:\\\" \"\\\"\"\n");
        assertThat(cells(table, "path")).containsExactly("C:\\", "D:\\");
        assertThat(cells(table, "note")).containsExactly("5\" pot", "\"");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "x\ty\tnote\n1\t0,5\t7\t\n2\t1,5\t8\t\n",
                "x y\n1 0,5 7\n2 1,5 8\n",
                "id,x,y\n1,0.5,7,\n2,1.5,8,\n",
                "x,y\n0.5,7,\n1.5,8,\n",
                "x y\n0.5 7 \n1.5 8 \n",
                "x y note\n1 0.5 7 \n2 1.5 8 \n",
                " x z y\n1 0.5  7\n2 1.5 3 8\n",
                "x,y\n0.5,\uff17\n1.5,8\n",
                "x,y,a;b;c;d\n0.5,7,a;b;c;d\n1.5,8,a;b;c;d\n",
                "x   y\n0.5  7\n1.5  8\n"
            })
    void rowNamesAreToldFromADelimiterAtTheEnd(String text) {
        assertThat(read(text).column("x").numbers()).containsExactly(0.5, 1.5);
        assertThat(read(text).column("y").numbers()).containsExactly(7, 8);
    }

    @Test
    void aFileThatIsCutWithinAQuoteIsRefused() {
        assertThatThrownBy(() -> read("y,note\n1,\"whole\"\n2,\"cut sh")).hasMessageContaining("line 3");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "y,a,a\n1.128,1,2\n2.250,1,2\n",
                "y,a\n1.128,\"1,2\"\n2.250,\"2,3\"\n",
                "y,a\n1.128,\"1,250\"\n2.250,\"2,500\"\n",
                "y;a\n1,128;1.2\n2,25;1.10\n"
            })
    void anotherColumnNeitherStopsNorChangesOne(String text) {
        assertThat(read(text).column("y").numbers()).containsExactly(1.128, 2.25);
    }

    @ParameterizedTest
    @ValueSource(strings = {"g;y\na;957\nb;1.128\n", "g;y\na;2.957\nb;1.128\n", "g\ty\na\t957\nb\t1.128\n"})
    void aPointThatMayPartThousandsIsNotGuessed(String text) {
        assertThatThrownBy(() -> read(text).column("y"))
                .isInstanceOfSatisfying(
                        InputException.class,
                        fault -> assertThat(fault.settings()).containsExactly("decimal"));
        assertThat(read(text, ReadOptions.defaults().withDecimalMark(','))
                        .column("y")
                        .numbers())
                .endsWith(1128);
        assertThat(read(text, ReadOptions.defaults().withDecimalMark('.'))
                        .column("y")
                        .numbers())
                .endsWith(1.128);
    }

    @ParameterizedTest
    @ValueSource(strings = {"#NULL!", ".a", ".z", ".R", "._", " ", "-999", "-999,00", "refused"})
    void missingCodesAreMissingAmongNumbersAndWords(String code) {
        Table table = read(
                "x;g;k\n1,5;a;1\n" + code + ";" + code.replace(",00", "") + ";2\n2,5;b;3\n",
                ReadOptions.defaults().withMissingCodes("-999", "refused"));
        assertThat(table.column("x").numbers()).containsExactly(1.5, Double.NaN, 2.5);
        assertThat(cells(table, "g")).containsExactly("a", null, "b");
    }

    @ParameterizedTest
    @ValueSource(strings = {"mg,g\nq1,q2\n", "\"How\nmuch?\",Weight\n\n", ",\nmg,g\n", "mg\n1,2,3\n"})
    void skippedRowsAreCountedAsASpreadsheetShowsThem(String extra) {
        Table table =
                read("x,y\n" + extra + "1,4\n2,5\n3,6\n", ReadOptions.defaults().withSkippedRows(2));
        assertThat(table.column("x").numbers()).containsExactly(1, 2, 3);
    }

    @Test
    void aTableBesideTheDataDoesNotHideTheHeader() {
        Table table = read("g,y,,,,,,\na,1,,mean,1,2,3,4\nb,2,,sd,1,2,3,4\nc,3,,n,1,2,3,4\n");
        assertThat(table.column("y").numbers()).containsExactly(1, 2, 3);
    }

    @Test
    void aTableThatIsSentKeepsItsFaultsForThoseWhoUseThem() throws IOException, ClassNotFoundException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(read("x;y\n1,250;1\n2,500;2\n"));
        }
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray()))) {
            Table table = (Table) in.readObject();
            assertThat(table.column("y").numbers()).containsExactly(1, 2);
            assertThatThrownBy(() -> table.column("x")).hasMessageContaining("1,250");
        }
    }
}
