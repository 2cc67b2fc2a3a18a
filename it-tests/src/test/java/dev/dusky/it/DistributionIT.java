package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dusky.Dusky;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The archive, unpacked outside the checkout under a path with spaces. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "It runs the shell script.")
@DisabledIfSystemProperty(named = "quick", matches = ".*", disabledReason = "A quick build makes no archive.")
class DistributionIT {
    private static final String NAME = "dusky-" + Dusky.version();
    private static final Path ARCHIVES = Fixtures.ROOT.resolve("cli/target");

    @TempDir
    static Path scratch;

    private static Path home() {
        return scratch.resolve("my tools").resolve(NAME);
    }

    @BeforeAll
    static void unpack() throws IOException, InterruptedException {
        Files.createDirectories(home().getParent());
        shell(
                "tar -xzf \"$1\" -C 'my tools'",
                ARCHIVES.resolve(NAME + ".tar.gz").toString());
    }

    /** Runs a script in the scratch folder. */
    private static String shell(String script, String argument) throws IOException, InterruptedException {
        Run run = Run.process(List.of("bash", "-ec", "cd \"$0\"; " + script, scratch.toString(), argument));
        assertThat(run.status()).as(run.err()).isZero();
        return run.out();
    }

    @Test
    void fitsItsOwnExample() throws IOException, InterruptedException {
        assertThat(shell(
                        "\"$1/bin/dusky\" fit \"$1/examples/salamander.csv\" --family binomial --formula '"
                                + Fixtures.BY_CROSS + "'",
                        home().toString()))
                .contains("-209.28");
    }

    @Test
    void runsThroughAChainOfLinks() throws IOException, InterruptedException {
        Path relative =
                Files.createSymbolicLink(scratch.resolve("relative"), scratch.relativize(home().resolve("bin/dusky")));
        Files.createSymbolicLink(Files.createDirectory(scratch.resolve("links")).resolve("dusky"), relative);
        assertThat(shell("links/dusky \"$1\"", "--version")).contains(Dusky.version());
    }

    @Test
    void completesACommand() throws IOException, InterruptedException {
        assertThat(shell(
                        "set +e; PATH=\"$1/bin:$PATH\"; . \"$1/completion/dusky.bash\"; COMP_LINE='dusky comp'; "
                                + "COMP_WORDS=(dusky comp); COMP_CWORD=1; _complete_dusky; echo \"${COMPREPLY[@]}\"",
                        home().toString()))
                .isEqualToIgnoringWhitespace("compare");
    }

    @Test
    void theZipServesWindows() throws IOException {
        try (ZipFile zip = new ZipFile(ARCHIVES.resolve(NAME + ".zip").toFile())) {
            assertThat(zip.stream().map(entry -> entry.getName().substring(NAME.length() + 1)))
                    .contains("lib/dusky.jar", "LICENSE", "completion/dusky.bash", "examples/plugin/pom.xml");
            assertThat(zip.getInputStream(zip.getEntry(NAME + "/bin/dusky.cmd")))
                    .asString(StandardCharsets.UTF_8)
                    .startsWith("@echo off\r\n")
                    .contains("\\dusky.jar");
        }
    }
}
