package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dusky.Dusky;
import dev.dusky.fit.Fit;
import dev.dusky.fit.ParameterEstimate;
import dev.dusky.fit.ParameterKey;
import dev.dusky.fit.RawParameters;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A fit's raw vector gives back what the fit reports, by the documented formulas. */
class RawParametersTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "normal ~ x + (x|subject); gaussian; reml",
                "normal ~ x + (1|subject) + (1|rater); gaussian; pql-ml",
                "exp(normal / 10) ~ x + (1|subject); gamma; laplace",
                "grade ~ x + (1|subject); ordinal; agq",
                "spread ~ x + (1|subject); negative-binomial; qmc"
            })
    void theVectorAndItsCovarianceGiveEveryEstimateAndStandardError(String formula, String family, String method) {
        Fit fit = Dusky.formula(formula).family(family).method(method).fit(Fixtures.trial());
        RawParameters raw = fit.rawParameters().orElseThrow();
        RealMatrix covariance = MatrixUtils.createRealMatrix(raw.covariance().orElseThrow());

        assertThat(raw.keys()).hasSize(fit.parameterCount());
        for (ParameterEstimate estimate : fit.estimates().stream()
                .filter(one -> one.key().kind() != ParameterKey.Kind.METHOD)
                .toList()) {
            double value = reported(fit, estimate.key(), raw.values());
            double[] gradient = IntStream.range(0, raw.keys().size())
                    .mapToDouble(j -> {
                        double[] moved = raw.values();
                        moved[j] += 1e-7;
                        return (reported(fit, estimate.key(), moved) - value) / 1e-7;
                    })
                    .toArray();
            double error = Math.sqrt(
                    new ArrayRealVector(gradient).dotProduct(new ArrayRealVector(covariance.operate(gradient))));
            assertThat(value).as(estimate.name()).isCloseTo(estimate.estimate(), withinPercentage(1e-8));
            estimate.standardError()
                    .ifPresent(given -> assertThat(error).as(estimate.name()).isCloseTo(given, withinPercentage(1e-3)));
        }
    }

    private static double reported(Fit fit, ParameterKey key, double[] values) {
        List<ParameterKey> keys = fit.rawParameters().orElseThrow().keys();
        if (key.kind() == ParameterKey.Kind.COVARIANCE) {
            double[] own = IntStream.range(0, keys.size())
                    .filter(j -> keys.get(j).term() == key.term())
                    .mapToDouble(j -> values[j])
                    .toArray();
            double[][] factor = fit.design()
                    .orElseThrow()
                    .randomTerms()
                    .get(key.term())
                    .covariance()
                    .factor(own);
            return new ArrayRealVector(factor[key.index()]).dotProduct(new ArrayRealVector(factor[key.otherIndex()]));
        }
        double value = values[keys.indexOf(key)];
        return switch (key.kind()) {
            case DISPERSION -> Math.exp(value);
            case FAMILY -> 1 / (value * value);
            default -> value;
        };
    }
}
