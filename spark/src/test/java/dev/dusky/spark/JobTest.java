package dev.dusky.spark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dusky.inference.Intervals;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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
}
