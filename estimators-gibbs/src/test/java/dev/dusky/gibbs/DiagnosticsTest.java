package dev.dusky.gibbs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DiagnosticsTest {
    private static double[][] chains(double correlation, double gap) {
        Random random = new Random(1);
        return IntStream.range(0, 4)
                .mapToObj(chain -> DoubleStream.iterate(0, x -> correlation * x + random.nextGaussian())
                        .limit(20_000)
                        .map(x -> x + gap * chain)
                        .toArray())
                .toArray(double[][]::new);
    }

    /** An autoregression's effective size is n (1 - rho) / (1 + rho). */
    @Test
    void findsTheEffectiveSizeOfAnAutoregression() {
        Diagnostics diagnostics = Diagnostics.of(chains(0.6, 0));
        assertThat(diagnostics.effectiveSize()).isCloseTo(20_000, withinPercentage(8));
        assertThat(diagnostics.splitRHat()).isLessThan(1.002);
    }

    @Test
    void seesChainsThatDisagree() {
        assertThat(Diagnostics.of(chains(0, 0.5)).splitRHat()).isGreaterThan(1.1);
    }
}
