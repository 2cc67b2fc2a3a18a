package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.InputException;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Whole fits at the sizes where a numerical library changes algorithm or ends. */
class LibraryLimitsTest {
    private static final Analysis CROSSED = Dusky.formula("y ~ (1|a) + (1|b)").family("poisson");

    /** One connected block of this many effects. */
    private static Table block(int effects) {
        Random random = new Random(1);
        double[] effect = IntStream.range(0, effects)
                .mapToDouble(i -> random.nextGaussian())
                .toArray();
        int[] a =
                IntStream.range(0, 3 * (effects - 10)).map(row -> 10 + row / 3).toArray();
        int[] b = IntStream.range(0, a.length).map(row -> row % 10).toArray();
        return Table.of(
                Column.numeric("a", IntStream.of(a).asDoubleStream().toArray()),
                Column.numeric("b", IntStream.of(b).asDoubleStream().toArray()),
                Column.numeric(
                        "y",
                        IntStream.range(0, a.length)
                                .mapToDouble(row -> Math.exp(12 + 0.3 * (effect[a[row]] + effect[b[row]])))
                                .map(mean -> Math.rint(mean + Math.sqrt(mean) * random.nextGaussian()))
                                .toArray()));
    }

    /** Laplace's approximation errs by about 1 / (12 count) for each effect, which is negligible with these counts. */
    @Test
    void qmcIntegratesItsLargestBlock() {
        Table data = block(1000);
        Fit fit = CROSSED.method("qmc").option("points", "64").fit(data);
        assertThat(fit.logLikelihood().orElseThrow())
                .isCloseTo(CROSSED.method("laplace").fit(data).logLikelihood().orElseThrow(), within(0.01));
    }

    @Test
    void qmcRefusesABlockBeyondTheSobolSequence() {
        assertThatThrownBy(() -> CROSSED.method("qmc").fit(block(1001)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("1001");
    }
}
