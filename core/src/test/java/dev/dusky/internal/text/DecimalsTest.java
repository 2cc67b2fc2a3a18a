package dev.dusky.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DecimalsTest {
    @Property(seed = "1", tries = 100)
    void agreesWithThePlatformToTheLastBit(@ForAll long seed) {
        Random random = new Random(seed);
        for (int i = 0; i < 1000; i++) {
            String text = BigDecimal.valueOf(random.nextLong() >> random.nextInt(16), random.nextInt(25))
                    .toPlainString();
            assertThat(Decimals.parse(text)).as(text).isEqualTo(Double.parseDouble(text));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"9007199254740993", "9007199254740995.0", "4503599627370497.5", "-0", ".5", "5.", "+1e-3"})
    void readsTiesAndOddSpellings(String text) {
        assertThat(Double.valueOf(Decimals.parse(text))).isEqualTo(Double.valueOf(text));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "-", ".", "-.", "1.2.3", "1d", "0x10", "1e", "1-2"})
    void refusesWhatIsNoNumber(String text) {
        assertThat(Decimals.parse(text)).isNaN();
    }
}
