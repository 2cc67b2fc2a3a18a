package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.stream.Stream;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the shell launcher gives Java, as told by a stand-in that prints its encoding and arguments. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "It runs the shell script.")
class LauncherTest {
    @TempDir
    private Path home;

    private String launch(String setting, String... arguments) throws IOException, InterruptedException {
        Path bin = Files.createDirectory(home.resolve("bin"));
        Files.createFile(Files.createDirectory(home.resolve("lib")).resolve("dusky.jar"));
        Files.writeString(home.resolve("lib/dusky.jsa"), "classes");
        Files.writeString(home.resolve("lib/dusky.jsa.size"), "7 SharedArchiveFile\n");
        Files.createSymbolicLink(home.resolve("lib/dusky.jsa.java"), bin.resolve("java"));
        Files.setLastModifiedTime(home.resolve("lib/dusky.jar"), FileTime.fromMillis(0));
        Path standIn = Files.writeString(bin.resolve("java"), "#!/bin/sh\nlocale charmap 2>&1\necho \"$@\"\n");
        assertThat(standIn.toFile().setExecutable(true)).isTrue();
        Path script = Files.copy(Fixtures.ROOT.resolve("cli/src/main/distribution/bin/dusky"), bin.resolve("dusky"));
        String path = "PATH=" + System.getenv("PATH");
        Run run = Run.process(Stream.concat(
                        Stream.of(
                                "env",
                                "-i",
                                path,
                                "JAVA_HOME=" + home,
                                "LANG=C.UTF-8",
                                setting,
                                "sh",
                                script.toString()),
                        Stream.of(arguments))
                .toList());
        assertThat(run.status()).as(run.err()).isZero();
        return run.out();
    }

    @ParameterizedTest
    @ValueSource(strings = {"LANG=", "LANG=xx_YY.UTF-8", "LC_ALL=POSIX", "LC_ALL=xx", "LC_CTYPE=UTF-8", "LC_TIME=xx"})
    void javaGetsALocaleOfUtf8(String setting) throws IOException, InterruptedException {
        assertThat(launch(setting)).startsWith("UTF-8\n");
    }

    @ParameterizedTest
    @CsvSource({
        "JAVA_TOOL_OPTIONS=-XX:+UseG1GC, UseSerialGC",
        "JDK_JAVA_OPTIONS=-Xmx1g \"-XX:+UseZGC\", UseSerialGC",
        "_JAVA_OPTIONS=-XX:+UseParallelGC, UseSerialGC",
        "JAVA_OPTS=-XX:+UseG1GC, UseSerialGC",
        "JDK_JAVA_OPTIONS=@flags, UseSerialGC",
        "JAVA_TOOL_OPTIONS=-XX:MaxRAMPercentage=10, MaxRAMPercentage",
        "JAVA_TOOL_OPTIONS=-XX:TieredStopAtLevel=3, Tier4",
        "JAVA_TOOL_OPTIONS=-Xshare:on, SharedArchiveFile"
    })
    void aDefaultGivesWayToTheUsersChoice(String setting, String flag) throws IOException, InterruptedException {
        assertThat(launch(setting)).doesNotContain(flag);
    }

    @ParameterizedTest
    @ValueSource(strings = {"JAVA_OPTS=-XX:+UseGCOverheadLimit", "JAVA_OPTS=-XX:+UseNUMA -XX:+DisableExplicitGC"})
    void otherFlagsLeaveTheDefaults(String setting) throws IOException, InterruptedException {
        assertThat(launch(setting)).contains("UseSerialGC", "MaxRAMPercentage=75", "SharedArchiveFile");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
        y ~ factor(a) * x + (1|g) + (x | h); --format; json;  true
        y ~ x + (1|g);                       --method; gibbs; false
        y ~ x + (1|g) + ar1(0 + t|g);        --format; json;  false
        y ~ (a * b|g);                       --format; json;  false
        """)
    void onlyABriefFitGoesWithoutTheOptimisingCompiler(String formula, String flag, String value, boolean isBrief)
            throws IOException, InterruptedException {
        assertThat(launch("LANG=", "fit", Fixtures.SALAMANDER.toString(), "--formula", formula, flag, value)
                        .contains("TieredStopAtLevel=1"))
                .isEqualTo(isBrief);
    }
}
