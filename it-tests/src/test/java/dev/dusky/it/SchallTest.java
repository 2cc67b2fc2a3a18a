package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Dusky;
import dev.dusky.fit.Fit;
import dev.dusky.io.Tables;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The figures printed in Schall (1991). */
class SchallTest {
    private static Fit salamander(String formula, String method, int experiment) {
        return Dusky.formula(formula).family("binomial").method(method).fit(Fixtures.salamander(experiment));
    }

    /** Table 1. Its ML row for the first experiment is an unfinished iteration, and is tested below. */
    @ParameterizedTest
    @CsvSource({
        "1, pql-reml, .7619, .6865, .1959, .7340, 1.4099, .0896",
        "2, pql-reml, .6101, .4629, .1830, .6955, 1.2584, .6161",
        "3, pql-reml, .6985, .5402, .1339, .6584, .2618, 1.4988",
        "2, pql-ml, .6079, .4638, .1943, .6897, .9497, .4404",
        "3, pql-ml, .6917, .5386, .1401, .6541, .1517, 1.1864"
    })
    void meetsTableOne(
            int experiment, String method, double rr, double rw, double wr, double ww, double female, double male) {
        Fit fit = salamander(Fixtures.BY_CROSS, method, experiment);
        assertThat(Arrays.stream(Fixtures.estimates(fit))
                        .map(logit -> 1 / (1 + Math.exp(-logit)))
                        .toArray())
                .containsExactly(new double[] {rr, rw, wr, ww}, within(1e-4));
        assertThat(Fixtures.variances(fit)).containsExactly(new double[] {female, male}, within(1e-4));
    }

    /** The root of the paper's equations, from oracle/salamander.R. The plain update needs over 20,000 rounds here. */
    @Test
    void reachesAFixedPointCloseToZero() {
        Fit fit = salamander(Fixtures.BY_CROSS, "pql-ml", 1);
        assertThat(Fixtures.variances(fit)).containsExactly(new double[] {1.155506, 0.000062}, within(5e-6));
        assertThat(fit.converged()).isTrue();
    }

    @Test
    void meetsTheContrastAndTheFemaleOnlyFit() {
        Fit fit = salamander(Fixtures.BY_CROSS, "pql-reml", 1);
        double[][] covariance = fit.fixedCovariance().orElseThrow();
        assertThat(covariance[0]).startsWith(new double[] {0.3553, 0.1453, 0.0087}, within(1e-4));
        assertThat(Fixtures.estimates(fit)[1] - Fixtures.estimates(fit)[2]).isCloseTo(2.1958, within(1e-4));
        assertThat(Math.sqrt(covariance[1][1] + covariance[2][2] - 2 * covariance[1][2]))
                .isCloseTo(0.8399, within(1e-4));
        assertThat(Fixtures.variances(salamander("mate ~ 0 + cross + (1|female)", "pql-reml", 1))[0])
                .isCloseTo(1.4679, within(1e-4));
    }

    /** With no random term the paper prints 18.09, but its Table 2 gives 18.9603 in R's glm. */
    @ParameterizedTest
    @CsvSource({"1, 18.9603, 0.00005", "(1|occasion), 1.810, 0.0005", "(1|occasion) + (1|dish), 0.937, 0.0005"})
    void meetsTheDispersionChecksOnTheCellData(String terms, double dispersion, double rounding) {
        Fit fit = Dusky.formula("cbind(survived, placed - survived) ~ " + terms)
                .family("binomial")
                .method("pql-reml")
                .fit(Tables.read(Fixtures.ROOT.resolve("examples/cells.csv")));
        assertThat(fit.parameters().get("residualDispersion")).isCloseTo(dispersion, within(rounding));
        assertThat(fit.dispersion()).isEmpty();
    }
}
