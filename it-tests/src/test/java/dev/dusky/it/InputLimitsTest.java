package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.dusky.Dusky;
import dev.dusky.InputException;
import dev.dusky.cli.Main;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.io.ReadOptions;
import dev.dusky.io.Tables;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Input past a limit is refused with its size, and input just within one works. */
class InputLimitsTest {
    private static final Table WIDE = Table.of(IntStream.rangeClosed(0, 30)
            .mapToObj(j -> Column.numeric(
                    j == 0 ? "y" : "x" + j, new Random(j).doubles(200).toArray()))
            .toList());

    @TempDir
    private Path folder;

    private static String joined(int count, String operator) {
        return IntStream.rangeClosed(1, count).mapToObj(j -> "x" + j).collect(Collectors.joining(operator));
    }

    static Stream<Arguments> largeFormulas() {
        return Stream.of(
                Arguments.of("100010 characters", "x1+".repeat(33_334) + "x123"),
                Arguments.of("levels of nesting", "(".repeat(20_000) + "x1" + ")".repeat(20_000)),
                Arguments.of("levels of nesting", "-".repeat(20_000) + "x1"),
                Arguments.of("levels of nesting", "x1" + "^2".repeat(20_000)),
                Arguments.of("20002 operations", "I(" + "x1+".repeat(20_000) + "x1)"),
                Arguments.of("20001 operations", "x1:".repeat(20_000) + "x1"),
                Arguments.of("terms, and the limit is 10000", "(" + joined(30, "+") + ")^20"),
                Arguments.of("terms, and the limit is 10000", joined(30, "*")),
                Arguments.of("random terms", "(1|" + "(x1/x2):".repeat(40) + "x3)"),
                Arguments.of("2000000000 values", "I(x1 %in% 1:2e9)"),
                Arguments.of("degree is 1000000000", "poly(x1, 1e9, raw = TRUE)"),
                Arguments.of("8000000 columns", "factor(x1):factor(x2):factor(x3)"));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("largeFormulas")
    void aFormulaPastALimitIsRefused(String size, String terms) {
        assertThatThrownBy(() -> Dusky.formula("y ~ " + terms).design(WIDE))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(size)
                .message()
                .hasSizeLessThan(1000);
    }

    @Test
    void aFormulaWithinTheLimitsWorks() {
        for (String terms : List.of(
                "x1+".repeat(30_000) + "x1",
                "I(" + "x1+".repeat(490) + "x1)",
                "log(exp(".repeat(45) + "x1" + "))".repeat(45),
                "as.numeric(".repeat(60) + "x1" + ")".repeat(60),
                "I((x1>0.5)" + "==1".repeat(60) + ")")) {
            assertThat(Dusky.formula("y ~ " + terms).design(WIDE).fixedNames()).hasSize(2);
        }
    }

    private static Table read(String text) {
        return Tables.read(new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)), ReadOptions.defaults());
    }

    @Test
    void longLinesAndCellsAreRefused() {
        assertThatThrownBy(() -> read("a;b\n1;" + "x".repeat(10_000_000)))
                .hasMessageContainingAll("Line 2", "10000002 characters");
        assertThatThrownBy(() -> read("a;b\n1;" + "x".repeat(1_000_001)))
                .hasMessageContainingAll("Line 2", "1000001 characters in one cell");
        assertThatThrownBy(() -> read("a;".repeat(100_001))).hasMessageContaining("the limit is 100000");
    }

    @ParameterizedTest
    @ValueSource(strings = {" ", ",000", "\u0301\u0316"})
    void aLongCellWithinTheLimitIsRead(String piece) {
        String cell = "1" + piece.repeat(200_000) + "x";
        assertThat(read("a\tb\n1\t" + cell + "\n2\tc\n").column("b").cell(0)).isEqualTo(cell);
    }

    private static void assertRefusedInASmallHeap(String size, String... arguments)
            throws IOException, InterruptedException {
        Run run = Run.process(Stream.concat(
                        Stream.of(
                                PackagingIT.JAVA,
                                "-Xmx48m",
                                "-XX:TieredStopAtLevel=1",
                                "-cp",
                                System.getProperty("java.class.path"),
                                Main.class.getName()),
                        Stream.of(arguments))
                .toList());
        assertThat(run.err()).contains(size, "MB of memory", "-Xmx");
        assertThat(run.status()).isEqualTo(2);
    }

    private static void repeat(OutputStream out, String piece, int millions) throws IOException {
        byte[] block = piece.repeat(1_000_000).getBytes(StandardCharsets.UTF_8);
        for (int i = 0; i < millions; i++) {
            out.write(block);
        }
    }

    @Test
    void aGzipBombIsRefusedEvenIfItsLastPartIsSmall() throws IOException, InterruptedException {
        Path file = folder.resolve("bomb.gz");
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
            repeat(out, "1\n", 30);
        }
        assertRefusedInASmallHeap("60 MB unzipped", "fit", file.toString(), "--formula", "y ~ 1");
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file, StandardOpenOption.APPEND))) {
            out.write('1');
        }
        assertRefusedInASmallHeap("or more unzipped", "fit", file.toString(), "--formula", "y ~ 1");
    }

    @Test
    void aWorkbookBombIsRefused() throws IOException, InterruptedException {
        Path file = folder.resolve("bomb.xlsx");
        try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(file))) {
            out.putNextEntry(new ZipEntry("xl/workbook.xml"));
            repeat(out, " ", 60);
        }
        assertRefusedInASmallHeap("60 MB unzipped", "fit", file.toString(), "--formula", "y ~ 1");
    }

    @Test
    void aTableOfTooManyCellsIsRefused() throws IOException, InterruptedException {
        Path file = Files.writeString(folder.resolve("cells.csv"), "y,x\n" + "1,2\n".repeat(1_200_000));
        assertRefusedInASmallHeap("2400002 cells", "fit", file.toString(), "--formula", "y ~ x");
    }

    @Test
    void aModelMatrixLargerThanTheHeapIsRefused() throws IOException, InterruptedException {
        Path file = Files.writeString(
                folder.resolve("levels.csv"),
                IntStream.range(0, 20_000)
                        .mapToObj(i -> i % 7 + ",f" + i % 1000)
                        .collect(Collectors.joining("\n", "y,f\n", "")));
        assertRefusedInASmallHeap("20000 rows with 1000 fixed effects", "fit", file.toString(), "--formula", "y ~ f");
        assertRefusedInASmallHeap(
                "20000 rows and 1000 columns", "fit", file.toString(), "--formula", "y ~ f", "--contrasts", "sum");
    }

    @Test
    void effectsTooWidelyCrossedForTheHeapAreRefused() throws IOException, InterruptedException {
        SplittableRandom random = new SplittableRandom(1);
        Path file = Files.writeString(
                folder.resolve("crossed.csv"),
                IntStream.range(0, 30_000)
                        .mapToObj(i -> i % 7 + "," + random.nextInt(3000) + "," + random.nextInt(3000))
                        .collect(Collectors.joining("\n", "y,g,h\n", "")));
        assertRefusedInASmallHeap("so widely linked", "fit", file.toString(), "--formula", "y ~ (1|g) + (1|h)");
    }

    @Test
    void aSavedFitLargerThanTheHeapIsRefused() throws IOException, InterruptedException {
        Path file = Files.writeString(folder.resolve("fit.json"), "[" + "{},".repeat(1_000_000) + "{}]");
        assertRefusedInASmallHeap("fit.json", "predict", file.toString(), Fixtures.SALAMANDER.toString());
    }
}
