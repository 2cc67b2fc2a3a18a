package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Dusky;
import dev.dusky.data.Table;
import dev.dusky.engine.Laplace;
import dev.dusky.fit.Fit;
import dev.dusky.fit.ParameterEstimate;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.spi.Settings;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The Laplace likelihood with random terms in several predictors, against differences and brute force. */
class LayeredLikelihoodTest {
    private static final Table ROWS = SeveralPredictorsTest.ROWS;

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            count ~ x + (1|g);  nbinom2;           ~ x + (x|g);   ~ x + (1|g)
            count ~ x + (1|g);  nbinom1;           ~ arm;         ~ x
            count ~ x;          truncated_genpois; ~ (1|g);       ~ (1|g)
            amount ~ x + (1|g); tweedie;           ~ (1|g);       ~ arm + (1|g)
            normal ~ x + (1|g); t_family;          ~ 0;           ~ x + (1|g)
            """)
    void theGradientIsThatOfTheLikelihood(String formula, String family, String inflation, String dispersion) {
        Laplace laplace = Laplace.of(
                Dusky.formula(formula)
                        .family(family)
                        .zeroInflation(inflation)
                        .dispersion(dispersion)
                        .design(ROWS.where("g <= 12")),
                Settings.defaults());
        double[] point = Arrays.stream(laplace.estimates())
                .map(value -> 0.9 * Math.max(-2, Math.min(2, value)) + 0.05)
                .toArray();
        double[] gradient = laplace.logLikelihood(point).orElseThrow().gradient();
        for (int j = 0; j < point.length; j++) {
            double[] up = point.clone();
            double[] down = point.clone();
            up[j] += 1e-4;
            down[j] -= 1e-4;
            double slope = (laplace.logLikelihood(up).orElseThrow().value()
                            - laplace.logLikelihood(down).orElseThrow().value())
                    / 2e-4;
            assertThat(gradient[j]).isCloseTo(slope, within(1e-4 * (1 + Math.abs(slope))));
        }
    }

    /**
     * The Laplace approximation for y ~ x + (1|g) with the log variance ~ x + (1|g), by Newton's method in each group.
     */
    private static double locationScale(double[] at) {
        double total = 0;
        for (int group = 1; group <= 30; group++) {
            Table rows = ROWS.where("g", Integer.toString(group));
            double[] y = rows.column("normal").numbers();
            double[] x = rows.column("x").numbers();
            double location = 0;
            double scale = 0;
            double value = 0;
            for (int step = 0; step < 200; step++) {
                double[] sums = {-location / at[4], -scale / at[5], 1 / at[4], 0, 1 / at[5]};
                value = -(location * location / at[4] + scale * scale / at[5] + Math.log(at[4] * at[5])) / 2;
                for (int row = 0; row < y.length; row++) {
                    double log = at[0] + at[1] * x[row] + scale;
                    double residual = y[row] - at[2] - at[3] * x[row] - location;
                    double square = residual * residual / Math.exp(log);
                    value -= (Math.log(2 * Math.PI) + log + square) / 2;
                    Vectors.add(sums, 1, new double[] {
                        residual / Math.exp(log),
                        (square - 1) / 2,
                        1 / Math.exp(log),
                        residual / Math.exp(log),
                        square / 2
                    });
                }
                value -= Math.log(sums[2] * sums[4] - sums[3] * sums[3]) / 2;
                location += sums[0] / sums[2];
                scale += Math.max(-0.5, Math.min(0.5, sums[1] / sums[4]));
            }
            total += value;
        }
        return total;
    }

    @Test
    void aLocationScaleFitIsTheMaximumOfABruteForceLikelihood() {
        Fit fit = Dusky.formula("normal ~ x + (1|g)").dispersion("~ x + (1|g)").fit(ROWS);
        double[] estimates = fit.estimates().stream()
                .mapToDouble(ParameterEstimate::estimate)
                .toArray();
        assertThat(fit.logLikelihood().orElseThrow()).isCloseTo(locationScale(estimates), within(1e-6));
        for (int move = 0; move < 2 * estimates.length; move++) {
            double[] moved = estimates.clone();
            moved[move / 2] += (move % 2 - 0.5)
                    * 0.04
                    * fit.estimates().get(move / 2).standardError().orElseThrow();
            assertThat(locationScale(moved)).isLessThan(fit.logLikelihood().orElseThrow());
        }
    }
}
