package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.dusky.cli.Main;
import dev.dusky.io.SavedFits;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Writing a result harms no other file. */
class OutputFilesTest {
    @TempDir
    private Path folder;

    private static Run fit(Path data, String... flags) {
        return Run.of(Stream.concat(
                        Stream.of("fit", data.toString(), "--formula", "mate ~ cross + (1|female)"), Stream.of(flags))
                .toArray(String[]::new));
    }

    @ParameterizedTest
    @CsvSource({
        "--pedigree,female=",
        "--relationship,female=",
        "--relationship-inverse,female=",
        "--members,female=",
        "--units,''"
    })
    void noSecondInputIsOverwritten(String flag, String prefix) throws IOException {
        String content = flag.equals("--pedigree") ? "id,dam,sire\na,,\n" : ",a,b\na,1,0\nb,0,1\n";
        Path input = Files.writeString(folder.resolve("input.csv"), content);
        for (String output : List.of("--save", "--report")) {
            assertThat(fit(Fixtures.SALAMANDER, flag, prefix + input, output, input.toString())
                            .err())
                    .contains("would replace");
        }
        assertThat(input).hasContent(content);
    }

    @Test
    void theDataAreNotOverwrittenUnderAnotherName() throws IOException {
        Path data = Files.copy(Fixtures.SALAMANDER, folder.resolve("data.csv"));
        assertThat(fit(
                                data,
                                "--save",
                                Files.createLink(folder.resolve("link"), data).toString())
                        .err())
                .contains("would replace");
        assertThat(data).hasSameBinaryContentAs(Fixtures.SALAMANDER);
    }

    @Test
    void twoResultsCannotShareAFile() {
        assertThat(fit(Fixtures.SALAMANDER, "--save", folder + "/out", "--report", folder + "/./out")
                        .err())
                .contains("both name");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void anEarlierResultSurvivesAFailureAndKeepsItsPermissionsWhenReplaced() throws IOException {
        assumeTrue(folder.getFileSystem().supportedFileAttributeViews().contains("posix"));
        Path saved = Files.writeString(folder.resolve("fit.json"), "earlier");
        Files.setPosixFilePermissions(saved, PosixFilePermissions.fromString("rw-------"));
        assertThat(fit(Fixtures.SALAMANDER, "--weights", "absent", "--save", saved.toString())
                        .status())
                .isEqualTo(2);
        assertThat(saved).hasContent("earlier");
        assertThat(fit(Fixtures.SALAMANDER, "--save", saved.toString()).status())
                .isZero();
        assertThat(SavedFits.load(saved).observations()).isEqualTo(360);
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(saved)))
                .isEqualTo("rw-------");
        assertThat(folder.toFile().list()).containsExactly("fit.json");
    }

    @Test
    void aClosedPipeIsQuietAndAFullDiskIsNot() throws IOException, InterruptedException {
        File full = new File("/dev/full");
        assumeTrue(full.exists());
        ProcessBuilder command = new ProcessBuilder(
                PackagingIT.JAVA, "-cp", System.getProperty("java.class.path"), Main.class.getName(), "methods");
        Process piped = command.start();
        piped.getInputStream().close();
        Process stored = command.redirectOutput(full).start();
        assertThat(piped.getErrorStream()).isEmpty();
        assertThat(piped.waitFor()).isZero();
        assertThat(stored.getErrorStream()).asString(StandardCharsets.UTF_8).contains("could not be written");
        assertThat(stored.waitFor()).isEqualTo(1);
    }
}
