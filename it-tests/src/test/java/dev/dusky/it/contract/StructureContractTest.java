package dev.dusky.it.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.fit.Fit;
import dev.dusky.internal.Vectors;
import dev.dusky.it.Fixtures;
import dev.dusky.spi.CovarianceStructure;
import dev.dusky.spi.Parameter;
import dev.dusky.spi.TermCovariance;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What every covariance structure must do. */
class StructureContractTest {
    static Stream<Arguments> structures() {
        return Dusky.structures().stream().map(structure -> Arguments.of(structure.name(), structure));
    }

    private static Analysis analysis(String name) {
        return Dusky.formula("count ~ x + " + name + "(0 + factor(visit) | subject)")
                .family("poisson");
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("structures")
    void givesExactDerivativesAndIsProportionalToItsScales(String name, CovarianceStructure structure) {
        Samples.assertDescribed(structure);
        TermCovariance covariance =
                analysis(name).design(Fixtures.trial()).randomTerms().get(0).covariance();
        List<Parameter> parameters = covariance.parameters();
        double[] theta = IntStream.range(0, parameters.size())
                .mapToDouble(j -> parameters.get(j).start() + 0.1 + 0.03 * j)
                .toArray();
        double[][] factor = covariance.factor(theta);
        assertThat(factor).hasDimensions(4, 4);
        IntStream.range(0, theta.length)
                .forEach(j -> IntStream.range(0, 16)
                        .forEach(at -> Samples.assertDerivative(
                                parameters.get(j).name(),
                                covariance.factorDerivative(theta, j)[at / 4][at % 4],
                                shift -> covariance.factor(Samples.shifted(theta, j, shift))[at / 4][at % 4])));
        double[] tripled = IntStream.range(0, theta.length)
                .mapToDouble(j -> theta[j] * (parameters.get(j).role() == Parameter.Role.SCALE ? 3 : 1))
                .toArray();
        for (int i = 0; i < 4; i++) {
            assertThat(covariance.factor(tripled)[i])
                    .containsExactly(Vectors.sum(factor[i], 2, factor[i]), within(1e-12));
        }
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("structures")
    void fitsBetweenNoEffectsAndAnyCovariance(String name, CovarianceStructure structure) {
        Fit fit = analysis(structure.name()).fit(Fixtures.trial());
        assertThat(fit.converged()).isTrue();
        assertThat(fit.logLikelihood().orElseThrow())
                .isBetween(
                        Dusky.formula("count ~ x")
                                .family("poisson")
                                .fit(Fixtures.trial())
                                .logLikelihood()
                                .orElseThrow(),
                        analysis(CovarianceStructure.DEFAULT)
                                        .fit(Fixtures.trial())
                                        .logLikelihood()
                                        .orElseThrow()
                                + 1e-6);
    }
}
