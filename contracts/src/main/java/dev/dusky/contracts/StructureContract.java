package dev.dusky.contracts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.fit.Fit;
import dev.dusky.spi.CovarianceStructure;
import dev.dusky.spi.Kernel;
import dev.dusky.spi.Parameter;
import dev.dusky.spi.TermCovariance;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Test;

/**
 * What every covariance structure must do, on a term with a coefficient for each of four visits. The structure must be
 * installed, and the default method for counts must give a likelihood.
 */
public abstract class StructureContract {
    private static final int SIZE = SampleData.VISITS;

    protected StructureContract() {}

    /** The structure under test. */
    protected abstract CovarianceStructure structure();

    @Test
    public final void isInstalledAndDescribed() {
        Samples.assertInstalled(structure(), Dusky.structures());
    }

    @Test
    public final void givesExactDerivativesAndIsProportionalToItsScales() {
        TermCovariance covariance = analysis(structure().name())
                .design(SampleData.TABLE)
                .randomTerms()
                .get(0)
                .covariance();
        List<Parameter> parameters = covariance.parameters();
        double[] theta = IntStream.range(0, parameters.size())
                .mapToDouble(j -> parameters.get(j).start() + 0.1 + 0.03 * j)
                .toArray();
        double[][] factor = covariance.factor(theta);
        // Under a kernel the visits are among the levels, and the factor is a standard deviation.
        int size = kernel().isPresent() && factor.length == 1 ? 1 : SIZE;
        assertThat(factor).hasDimensions(size, size);
        IntStream.range(0, theta.length)
                .forEach(j -> IntStream.range(0, size * size)
                        .forEach(at -> Samples.assertDerivative(
                                parameters.get(j).name(),
                                covariance.factorDerivative(theta, j)[at / size][at % size],
                                shift -> covariance.factor(Samples.shifted(theta, j, shift))[at / size][at % size])));
        double[] tripled = IntStream.range(0, theta.length)
                .mapToDouble(j -> theta[j] * (parameters.get(j).role() == Parameter.Role.SCALE ? 3 : 1))
                .toArray();
        for (int i = 0; i < size; i++) {
            assertThat(covariance.factor(tripled)[i]).containsExactly(MathArrays.scale(3, factor[i]), within(1e-12));
        }
    }

    @Test
    public final void fitsBetweenNoEffectsAndAnyCovariance() {
        assertThat(logLikelihood(analysis(structure().name())))
                .isBetween(
                        logLikelihood(Dusky.formula("count ~ x").family("poisson")),
                        logLikelihood(analysis(CovarianceStructure.DEFAULT)) + 1e-6);
    }

    @Test
    public final void hasAKernelThatStartsAtOneWithExactDerivativesOrNone() {
        kernel().ifPresent(kernel -> {
            double[] shape = kernel.parameters().stream()
                    .mapToDouble(parameter -> parameter.start() + 0.1)
                    .toArray();
            double[] ignored = new double[shape.length];
            assertThat(kernel.parameters()).allMatch(parameter -> parameter.role() == Parameter.Role.SHAPE);
            assertThat(kernel.correlation(shape, 0, ignored)).isEqualTo(1);
            IntStream.range(0, SIZE).forEach(distance -> {
                double[] gradient = new double[shape.length];
                kernel.correlation(shape, distance, gradient);
                IntStream.range(0, shape.length)
                        .forEach(j -> Samples.assertDerivative(
                                kernel.parameters().get(j).name(),
                                gradient[j],
                                shift -> kernel.correlation(Samples.shifted(shape, j, shift), distance, ignored)));
            });
        });
    }

    private Optional<Kernel> kernel() {
        return structure().kernel(new Kernel.Extent("(0 + factor(visit) | subject)", 1, 1, SIZE - 1));
    }

    private static double logLikelihood(Analysis analysis) {
        Fit fit = analysis.fit(SampleData.TABLE);
        assertThat(fit.converged()).as("%s converged", fit.formula()).isTrue();
        return fit.logLikelihood()
                .orElseThrow(
                        () -> new AssertionError("Add a method that gives a likelihood to the tests' class path."));
    }

    private static Analysis analysis(String name) {
        return Dusky.formula("count ~ x + " + name + "(0 + factor(visit) | subject)")
                .family("poisson");
    }
}
