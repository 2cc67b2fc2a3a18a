package dev.dusky.covariance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Dusky;
import dev.dusky.InputException;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.spi.TermCovariance;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each structure's covariance L L' against the pattern that defines it, at arbitrary parameters. */
class StructuresTest {
    private static final int OCCASIONS = 4;
    private static final Table DATA = Table.of(
            column("y", Math::sin),
            column("t", row -> row % OCCASIONS),
            column("g", row -> Math.floorDiv(row, 2 * OCCASIONS)));

    private static Column column(String name, IntToDoubleFunction value) {
        return Column.numeric(name, IntStream.range(0, 48).mapToDouble(value).toArray());
    }

    private static TermCovariance bind(String term) {
        return Dusky.formula("y ~ " + term).design(DATA).randomTerms().get(0).covariance();
    }

    private static TermCovariance overOccasions(String structure) {
        return bind(structure + "(0 + factor(t)|g)");
    }

    private static double[] anyParameters(TermCovariance structure) {
        return new SplittableRandom(3)
                .doubles(structure.parameters().size(), 0.3, 1.2)
                .toArray();
    }

    private static RealMatrix covariance(TermCovariance structure, double[] parameters) {
        RealMatrix factor = MatrixUtils.createRealMatrix(structure.factor(parameters));
        return factor.multiply(factor.transpose());
    }

    @ParameterizedTest
    @CsvSource({"diag, false", "cs, false", "homcs, true", "ar1, true", "homdiag, true", "hetar1, false"})
    void correlationsFollowThePatternAndTheReportedRho(String name, boolean oneVariance) {
        TermCovariance structure = overOccasions(name);
        double[] parameters = anyParameters(structure);
        double[][] covariance = covariance(structure, parameters).getData();
        double rho = structure.report(parameters, 1).getOrDefault("rho", 0.0);
        for (int i = 1; i < OCCASIONS; i++) {
            assertThat(Math.abs(covariance[i][i] / covariance[0][0] - 1) < 1e-12)
                    .isEqualTo(oneVariance);
            for (int j = 0; j < i; j++) {
                assertThat(covariance[i][j] / Math.sqrt(covariance[i][i] * covariance[j][j]))
                        .isCloseTo(Math.pow(rho, name.endsWith("ar1") ? i - j : 1), within(1e-12));
            }
        }
    }

    /** The derivatives of the covariance span as many directions as the structure has free numbers. */
    @ParameterizedTest
    @CsvSource({
        "us, 10",
        "diag, 4",
        "cs, 5",
        "homcs, 2",
        "ar1, 2",
        "homdiag, 1",
        "hetar1, 5",
        "toep, 7",
        "homtoep, 4",
        "ante, 7",
        "rr, 7"
    })
    void noParameterIsRedundant(String name, int free) {
        TermCovariance structure = overOccasions(name);
        double[] parameters = anyParameters(structure);
        RealMatrix factor = MatrixUtils.createRealMatrix(structure.factor(parameters));
        double[][] directions = IntStream.range(0, parameters.length)
                .mapToObj(j -> MatrixUtils.createRealMatrix(structure.factorDerivative(parameters, j))
                        .multiply(factor.transpose()))
                .map(half -> Arrays.stream(half.add(half.transpose()).getData())
                        .flatMapToDouble(Arrays::stream)
                        .toArray())
                .toArray(double[][]::new);
        assertThat(new SingularValueDecomposition(MatrixUtils.createRealMatrix(directions)).getRank())
                .isEqualTo(parameters.length)
                .isEqualTo(free);
    }

    @ParameterizedTest
    @ValueSource(strings = {"toep", "homtoep", "ante"})
    void correlationsAreTheReportedOnesByLagOrTheirProductsAlongTheChain(String name) {
        TermCovariance structure = overOccasions(name);
        double[] parameters = anyParameters(structure);
        parameters[parameters.length - 2] *= -1;
        double[][] covariance = covariance(structure, parameters).getData();
        List<Double> rho = List.copyOf(structure.report(parameters, 1).values());
        for (int i = 1; i < OCCASIONS; i++) {
            for (int j = 0; j < i; j++) {
                double expected = name.equals("ante")
                        ? rho.subList(j, i).stream().reduce(1.0, (left, right) -> left * right)
                        : rho.get(i - j - 1);
                assertThat(covariance[i][j] / Math.sqrt(covariance[i][i] * covariance[j][j]))
                        .isCloseTo(expected, within(1e-12));
            }
        }
    }

    /** The data are at the times 0 to 3. */
    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "hetar1; 0, 1, 9, 2, 3; 5; rho",
                "homtoep; 0, 1, 2, 3, 4, 5; 4; rho lag 1, rho lag 2, rho lag 3",
                "toep; 0, 0.5, 1, 1.5, 2, 2.5, 3; 7; rho lag 2, rho lag 4, rho lag 6",
                "ante; -1, 0, 1, 1.5, 2, 3; 7; rho 0 to 1, rho 1 to 2, rho 2 to 3"
            })
    void anOccasionWithoutDataAddsNoParameterAndDerivativesStayExact(
            String name, String levels, int count, String reported) {
        TermCovariance structure = bind(name + "(0 + factor(t, levels = c(" + levels + "))|g)");
        double[] parameters = anyParameters(structure);
        assertThat(parameters).hasSize(count);
        assertThat(String.join(", ", structure.report(parameters, 1).keySet())).isEqualTo(reported);
        for (int j = 0; j < count; j++) {
            double[] above = parameters.clone();
            double[] below = parameters.clone();
            above[j] += 1e-6;
            below[j] -= 1e-6;
            assertThat(MatrixUtils.createRealMatrix(structure.factor(above))
                            .subtract(MatrixUtils.createRealMatrix(structure.factor(below)))
                            .scalarMultiply(5e5)
                            .subtract(MatrixUtils.createRealMatrix(structure.factorDerivative(parameters, j)))
                            .getNorm())
                    .isLessThan(1e-8);
        }
    }

    /** Four coefficients can share no correlation below -1/3. */
    @Test
    void compoundSymmetryReachesBothOfItsLimits() {
        TermCovariance structure = overOccasions("homcs");
        DoubleSummaryStatistics correlations = IntStream.range(0, 7000)
                .mapToObj(step -> covariance(structure, new double[] {1, step / 1000.0}))
                .mapToDouble(covariance -> covariance.getEntry(0, 1) / covariance.getEntry(0, 0))
                .summaryStatistics();
        assertThat(correlations.getMin()).isCloseTo(-1 / 3.0, within(1e-6));
        assertThat(correlations.getMax()).isCloseTo(1, within(1e-6));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ar1(factor(t)|g)",
                "ar1(t|g)",
                "cs(1|g)",
                "homcs(1|g)",
                "toep(t|g)",
                "ante(factor(t)|g)",
                "rr(1|g)",
                "rr(t|g, 3)",
                "rr(t|g, d = 0)",
                "rr(t|g, -1)",
                "rr(t|g, 1.5)",
                "rr(t|g, k = 1)",
                "diag(t|g, 2)"
            })
    void aTermThatDoesNotSuitItsStructureIsAFaultInTheFormula(String term) {
        assertThatThrownBy(() -> bind(term))
                .isInstanceOfSatisfying(
                        InputException.class,
                        failure -> assertThat(failure.code()).isEqualTo(InputException.Code.FORMULA))
                .hasMessageContaining(term.substring(0, term.indexOf('(')));
    }
}
