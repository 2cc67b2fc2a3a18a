package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** SAS, SPSS, Stata and Parquet files on the command line. */
class StatisticalFilesTest {
    static final Path FILES = Fixtures.ROOT.resolve("formats/src/test/resources/files");
    static final String FORMULA = "y ~ arm + dose + (1|site)";

    private static Run fit(Path file, String formula) {
        return Run.of("fit", file.toString(), "--formula", formula, "--family", "gaussian");
    }

    @ParameterizedTest
    @ValueSource(strings = {"sas7bdat", "xpt", "sav", "dta", "parquet"})
    void oneTableGivesOneFit(String extension) {
        Run expected = fit(FILES.resolve("trial.csv"), FORMULA);
        assertThat(expected.out()).as(expected.err()).contains("drug", "dose");
        assertThat(fit(FILES.resolve("trial." + extension), FORMULA)).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"sas7bdat", "xpt", "sav", "dta", "parquet"})
    void aDamagedFileGetsOneMessage(String extension, @TempDir Path folder) throws IOException {
        byte[] sound = Files.readAllBytes(FILES.resolve("trial." + extension));
        byte[] overwritten = sound.clone();
        Arrays.fill(overwritten, 100, sound.length - 100, (byte) 0xff);
        for (byte[] bytes : List.of(Arrays.copyOf(sound, sound.length * 3 / 4 + 1), overwritten)) {
            Run run = fit(Files.write(folder.resolve("data"), bytes), FORMULA);
            assertThat(run.status()).isEqualTo(2);
            assertThat(run.out()).isEmpty();
            assertThat(run.err()).hasLineCount(1).contains("damaged or cut short");
        }
    }

    @Test
    void aColumnThatCannotBeReadStopsOnlyAModelThatUsesIt(@TempDir Path folder) throws IOException {
        String sound = Files.readString(FILES.resolve("trial.dta"), StandardCharsets.ISO_8859_1);
        Path file = Files.writeString(
                folder.resolve("data"), sound.replace("control", "contr\u00f4l"), StandardCharsets.ISO_8859_1);
        assertThat(fit(file, "y ~ dose + (1|site)")).isEqualTo(fit(FILES.resolve("trial.csv"), "y ~ dose + (1|site)"));
        assertThat(fit(file, FORMULA).err()).contains("'arm'", "--encoding");
    }
}
