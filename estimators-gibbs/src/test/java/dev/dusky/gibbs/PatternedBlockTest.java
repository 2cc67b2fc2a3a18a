package dev.dusky.gibbs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.design.RandomTerm;
import dev.dusky.design.Relationship;
import dev.dusky.spi.Parameter;
import dev.dusky.spi.TermCovariance;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Structures that Dusky does not have get their priors from what their factors show. */
class PatternedBlockTest {
    private static final Parameter SCALE = Parameter.of("s", Parameter.Role.SCALE, 1);
    private static final double UNIT = 10;

    @Test
    void aDecayThatReportsNothingIsUniformInItsCorrelation() {
        PatternedBlock block = block(List.of(SCALE, Parameter.of("log range", Parameter.Role.SHAPE, 0)), values -> {
            double rho = Math.exp(-Math.exp(-values[1]));
            return new double[][] {{3 * values[0], 0}, {3 * values[0] * rho, 3 * values[0] * Math.sqrt(1 - rho * rho)}};
        });
        double[] sums = new double[4];
        for (int at = 0; at < 120 * 120; at++) {
            double[] coordinates = {Math.floorDiv(at, 120) / 6.0 - 18, at % 120 / 4.0 - 15};
            double[] values = block.parameters(coordinates);
            double density = Math.exp(block.logDensity(coordinates, values));
            double rho = Math.exp(-Math.exp(-values[1]));
            double[] terms = {1, Math.pow(UNIT * 3 * values[0], 2), rho, rho * rho};
            IntStream.range(0, 4).forEach(j -> sums[j] += density * terms[j]);
        }
        assertThat(new double[] {sums[1] / sums[0], sums[2] / sums[0], sums[3] / sums[0]})
                .containsExactly(new double[] {4, 1 / 2.0, 1 / 3.0}, within(1e-4));
        assertThat(block.deviations()).map(Deviation::name).containsExactly("g common sd");
    }

    @Test
    void loadingsKeepBothSigns() {
        PatternedBlock block = block(List.of(SCALE, SCALE), values -> new double[][] {{values[0], 0}, {values[1], 0}});
        double[] opposed = {0.1, -0.3};
        assertThat(block.parameters(opposed)).containsExactly(opposed);
        // The standard deviations are 1 and 3, each half-normal with the scale 2.
        assertThat(block.logDensity(opposed, opposed) - block.logDensity(new double[2], new double[2]))
                .isCloseTo(-(1 + 9) / 8.0, within(1e-12));
        assertThat(block.deviations()).map(Deviation::name).containsExactly("g sd a", "g sd b");
    }

    @Test
    void scalesThatAddUpAreNotCalledTheCoefficientsOwn() {
        Term term = new Term(new Structure(
                List.of(SCALE, Parameter.of("t", Parameter.Role.SCALE, 1), Parameter.of("u", Parameter.Role.SCALE, 0)),
                values -> new double[][] {{values[0], values[2]}, {values[2], values[1] + values[2]}}));
        assertThat(TriangularForm.of(term.covariance)).isEmpty();
        assertThat(block(term.covariance.parameters, term.covariance.rule).deviations())
                .map(Deviation::name)
                .containsExactly("g sd from s", "g sd from t", "g sd from u");
    }

    private static PatternedBlock block(List<Parameter> parameters, Function<double[], double[][]> rule) {
        return new PatternedBlock(
                new Term(new Structure(parameters, rule)),
                UNIT,
                new VariancePrior(Optional.of(DeviationPrior.halfNormal(2))),
                new CorrelationPrior(1));
    }

    private record Structure(List<Parameter> parameters, Function<double[], double[][]> rule)
            implements TermCovariance {
        @Override
        public double[][] factor(double[] values) {
            return rule.apply(values);
        }

        @Override
        public double[][] factorDerivative(double[] values, int parameter) {
            throw new AssertionError("A prior needs no derivatives.");
        }
    }

    private record Term(Structure covariance) implements RandomTerm {
        @Override
        public String group() {
            return "g";
        }

        @Override
        public List<String> levels() {
            return List.of("only");
        }

        @Override
        public int[] levelOfRows() {
            return new int[2];
        }

        @Override
        public List<String> columnNames() {
            return List.of("a", "b");
        }

        @Override
        public double[][] columns() {
            return new double[][] {{1, 0}, {0, 1}};
        }

        @Override
        public String structure() {
            return "foreign";
        }

        @Override
        public Optional<Relationship> relationship() {
            return Optional.empty();
        }
    }
}
