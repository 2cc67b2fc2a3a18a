package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** One estimator module is enough to fit with. */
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
}
