package dev.dusky.spark;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The job's commands and flags in 0.1.0. None may be taken from these lists. */
class ReleasedFlagsTest {
    private static final String COMMON = "formula family link weights option effects seed output format input-format";

    @ParameterizedTest
    @CsvSource({"fit, by method", "bootstrap, method replicates level", "study, methods replicates set"})
    void aCommandKeepsItsFlags(String command, String own) {
        for (String flag : (COMMON + " " + own).split(" ")) {
            assertThat(new JobFlags(command, "data.csv", "--" + flag, "value").required(flag))
                    .isEqualTo("value");
        }
    }
}
