package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dusky.Dusky;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** One estimator module is enough to fit with, and the bom gives its version. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "The scratch repository needs symbolic links.")
class ConsumerIT {
    @Test
    void aProjectThatDependsOnOneEstimatorBuildsAndFits(@TempDir Path scratch)
            throws IOException, InterruptedException {
        Path target = OutsideBuild.run("it-tests/src/it/consumer", "test", scratch);
        assertThat(target.resolve("surefire-reports/TEST-org.example.ConsumerTest.xml"))
                .content()
                .contains("fitsAOneWayLayout", "dusky-covariance-")
                .doesNotContain("picocli", "guice", "logback", "dusky-io-");
    }

    @Test
    void theBomListsEveryArtifactAndNoOtherLibrary() throws IOException {
        String bom = Files.readString(Fixtures.ROOT.resolve("bom/pom.xml"));
        assertThat(bom).doesNotContain("<parent>").contains("<version>" + Dusky.version() + "</version>");
        assertThat(Pattern.compile("<dependency>\\s*<groupId>(.*)</groupId>\\s*<artifactId>(.*)</artifactId>")
                        .matcher(bom)
                        .results()
                        .map(found -> found.group(1) + ":" + found.group(2)))
                .containsExactlyInAnyOrderElementsOf(Stream.concat(ModuleRulesTest.modules(), Stream.of("spark"))
                        .map(module -> "dev.dusky:dusky-" + module)
                        .toList());
    }
}
