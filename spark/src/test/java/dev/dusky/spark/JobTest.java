package dev.dusky.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.InputException;
import dev.dusky.data.Contrasts;
import dev.dusky.inference.GroupFits;
import dev.dusky.inference.Intervals;
import dev.dusky.io.Tables;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The submitted job's commands, in this JVM. */
class JobTest {
    @TempDir
    private Path folder;
    /** The job takes the session that is running, and stops it. */
    private static void run(String... arguments) throws IOException {
        Samples.session();
        Job.main(arguments);
    }

    @Test
    void theBootstrapIsTheLocalOne() throws IOException {
        Path output = folder.resolve("out");
        run(
                "bootstrap",
                Samples.SALAMANDER.toString(),
                "--formula",
                Samples.FORMULA,
                "--family",
                "binomial",
                "--replicates",
                "20",
                "--level",
                "0.8",
                "--output",
                output.toString());
        assertThat(Samples.written(output))
                .isEqualTo(
                        Intervals.bootstrap(Samples.analysis().fit(Samples.salamander()), 0.8, 20, 1, Samples.THREADS)
                                .intervals()
                                .stream()
                                .map(interval -> interval.name() + "|" + interval.estimate() + "|" + interval.lower()
                                        + "|" + interval.upper() + "|0.0")
                                .toList());
    }

    @Test
    void aStudyOfTabulatedRowsIsThatOfTheirObservations() throws IOException {
        Path tabulated = Files.writeString(folder.resolve("tabulated.csv"), "y,g,n\n1,a,2\n9,b,3\n4,c,1\n");
        Path rows = Files.writeString(folder.resolve("rows.csv"), "y,g,n\n1,a,1\n1,a,1\n9,b,1\n9,b,1\n9,b,1\n4,c,1\n");
        for (Path data : List.of(tabulated, rows)) {
            run(
                    "study",
                    data.toString(),
                    "--formula",
                    "y ~ (1|g)",
                    "--family",
                    "poisson",
                    "--weights",
                    "n",
                    "--methods",
                    "laplace,agq",
                    "--option",
                    "points=5",
                    "--set",
                    "(Intercept)=2",
                    "--set",
                    "g variance (Intercept)=0.5",
                    "--replicates",
                    "4",
                    "--output",
                    data + ".out");
        }
        assertThat(Samples.written(Path.of(tabulated + ".out")))
                .hasSize(4)
                .isEqualTo(Samples.written(Path.of(rows + ".out")));
    }

    @Test
    void zerosAndOnesWithNoFamilyAreWarnedOf() throws IOException {
        Path file = Files.writeString(folder.resolve("rows.csv"), "key,y\na,1\na,0\na,1\n");
        run(
                "fit",
                file.toString(),
                "--by",
                "key",
                "--formula",
                "y ~ 1",
                "--output",
                folder.resolve("out").toString());
        assertThat(Samples.written(folder.resolve("out"))).anyMatch(line -> line.contains("binary-response"));
    }

    @Test
    void aKeyThatASpreadsheetWouldRunStaysText() throws IOException {
        Path file = Files.writeString(folder.resolve("rows.csv"), "key,y\n=1+1,1\n=1+1,2\n");
        run(
                "fit",
                file.toString(),
                "--by",
                "key",
                "--formula",
                "y ~ 1",
                "--output",
                folder.resolve("out").toString());
        assertThat(Samples.written(folder.resolve("out"))).isNotEmpty().allMatch(line -> line.startsWith("'=1+1|"));
    }

    @Test
    void aCsvIsReadAsTheCommandLineReadsIt() throws IOException {
        String text = "\"\";\"key\";\"y\";n;n\n1;M\u00fcller;1,5;;\n2;M\u00f6ller;4;;\n"
                + "3;M\u00fcller;2,5;;\n4;M\u00f6ller;7;;\n5;M\u00f6ller;-9;;\n";
        Path file = Files.write(folder.resolve("rows.csv"), text.getBytes(StandardCharsets.ISO_8859_1));
        run(
                "fit",
                file.toString(),
                "--by",
                "key",
                "--formula",
                "y ~ 1",
                "--missing",
                "-9",
                "--output",
                folder.resolve("out").toString());
        assertThat(Samples.written(folder.resolve("out")))
                .filteredOn(line -> line.contains("|fixed|"))
                .map(line -> line.split("\\|"))
                .map(cells -> cells[0] + " " + Math.round(10 * Double.parseDouble(cells[5])))
                .containsExactlyInAnyOrder("M\u00fcller 20", "M\u00f6ller 55");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "key,y/M\u00fcller,1|holds 'M",
                "key,y/a,\"1,5\"|holds '1,5'",
                "key,y/1,a,1|1,a,1",
                "key;y/a;1|no column 'key'"
            })
    void whatSparksOwnReaderWouldMisreadIsRefused(String text, String cause) throws IOException {
        Path file =
                Files.write(folder.resolve("rows.csv"), text.replace('/', '\n').getBytes(StandardCharsets.ISO_8859_1));
        try (SparkSession session = Samples.session()) {
            assertThatThrownBy(() -> onCluster(session, file))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining(cause);
        }
    }

    @Test
    void sparksOwnReaderTakesRowNames() throws IOException {
        Path file = Files.writeString(folder.resolve("rows.csv"), "\"\",\"key\",\"y\"\n\"1\",\"a\",0.5\n");
        try (SparkSession session = Samples.session()) {
            assertThat(Samples.lines(onCluster(session, file))).containsExactly("a|0.5");
        }
    }

    private static List<org.apache.spark.sql.Row> onCluster(SparkSession session, Path file) {
        return new TextInput(session, file.toString())
                .onCluster(columns -> RowTables.needed(columns, List.of("key"), Dusky.formula("y ~ 1")))
                .collectAsList();
    }

    @Test
    void factorsAndFurtherPredictorsReachTheExecutors() throws IOException {
        Path rows = Path.of("../it-tests/src/test/resources/oracle/inflated.csv")
                .toAbsolutePath()
                .normalize();
        run(
                "fit",
                rows.toString(),
                "--by",
                "arm",
                "--formula",
                "count ~ w + (1|g)",
                "--family",
                "nbinom2",
                "--zero-inflation",
                "~ x",
                "--dispersion",
                "~ w",
                "--factor",
                "w",
                "--contrasts",
                "sum",
                "--output",
                folder.resolve("out").toString());
        Analysis analysis = Dusky.formula("count ~ w + (1|g)")
                .family("nbinom2")
                .zeroInflation("~ x")
                .dispersion("~ w")
                .factor("w")
                .contrasts(Contrasts.sum());
        assertThat(Samples.written(folder.resolve("out")))
                .anyMatch(line -> line.contains("dispersion w2"))
                .containsExactlyInAnyOrderElementsOf(
                        Samples.lines(GroupFits.of(analysis, Tables.read(rows), List.of("arm"), Samples.THREADS)));
    }

    @Test
    void aResidualStructureReachesTheExecutors() throws IOException {
        Path rows = Path.of("../examples/visits.csv").toAbsolutePath().normalize();
        run(
                "fit",
                rows.toString(),
                "--by",
                "arm",
                "--formula",
                "change ~ baseline",
                "--residual",
                "us(week|patient)",
                "--df",
                "kenward-roger",
                "--output",
                folder.resolve("out").toString());
        Analysis analysis =
                Dusky.formula("change ~ baseline").residual("us(week|patient)").degreesOfFreedom("kenward-roger");
        assertThat(Samples.written(folder.resolve("out")))
                .anyMatch(line -> line.contains("variance 12"))
                .containsExactlyInAnyOrderElementsOf(
                        Samples.lines(GroupFits.of(analysis, Tables.read(rows), List.of("arm"), Samples.THREADS)));
    }
}
