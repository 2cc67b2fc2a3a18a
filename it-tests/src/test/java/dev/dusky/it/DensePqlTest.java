package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dusky.Dusky;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Holds PQL to a literal, dense run of Schall's algorithm 2, and its standard errors to the traces that define them.
 */
class DensePqlTest {
    private static final int[] LEVELS = {16, 10};

    @ParameterizedTest
    @CsvSource({"pql-reml, fixed, log", "pql-ml, fixed, sqrt", "pql-reml, estimated, sqrt", "pql-ml, estimated, log"})
    void reachesTheSameFixedPointAndInformation(String method, String dispersion, String link) {
        Table data = Fixtures.trial()
                .select(IntStream.range(0, 160).map(row -> 2 * row).toArray());
        Fit fit = Dusky.formula("large ~ x + (1|site) + (1|rater)")
                .family("poisson")
                .link(link)
                .method(method)
                .option("dispersion", dispersion)
                .fit(data);
        Literal literal =
                new Literal(data, link.equals("log"), method.equals("pql-reml"), dispersion.equals("estimated"));
        for (int round = 0; round < 200; round++) {
            literal.iterate();
        }

        assertThat(Fixtures.estimates(fit))
                .containsExactly(literal.solution.getSubVector(0, 2).toArray(), within(1e-6));
        assertThat(fit.dispersion().orElseGet(() -> fit.parameters().get("residualDispersion")))
                .isCloseTo(literal.residualDispersion, withinPercentage(1e-3));
        RealMatrix covariance = literal.varianceCovariance();
        for (int term = 0; term < 2; term++) {
            assertThat(Fixtures.variances(fit)[term]).isCloseTo(literal.variances[term], withinPercentage(1e-3));
            assertThat(fit.randomEffects().get(term).covarianceStandardErrors().orElseThrow()[0][0])
                    .isCloseTo(Math.sqrt(covariance.getEntry(term, term)), withinPercentage(1e-3));
        }
    }

    private static final class Literal {
        private final double[] counts;
        private final boolean log;
        private final boolean restricted;
        private final boolean estimated;
        private final RealMatrix design;
        private final double[] variances = {0.1, 0.1};
        private final double[] weights;
        private RealVector solution;
        private double residualDispersion = 1;

        Literal(Table data, boolean log, boolean restricted, boolean estimated) {
            this.log = log;
            this.restricted = restricted;
            this.estimated = estimated;
            counts = data.column("large").numbers();
            weights = new double[counts.length];
            design = MatrixUtils.createRealMatrix(counts.length, 28);
            design.setColumn(1, data.column("x").numbers());
            for (int row = 0; row < counts.length; row++) {
                design.setEntry(row, 0, 1);
                design.setEntry(row, 2 + data.column("site").codes()[row], 1);
                design.setEntry(row, 18 + data.column("rater").codes()[row], 1);
            }
            solution = MatrixUtils.createRealVector(new double[28]);
            solution.setEntry(0, log ? 3.4 : 5.5);
        }

        void iterate() {
            RealVector working = design.operate(solution);
            RealMatrix weighted = design.copy();
            double pearson = 0;
            for (int row = 0; row < counts.length; row++) {
                double eta = working.getEntry(row);
                double mean = log ? Math.exp(eta) : eta * eta;
                double slope = log ? mean : 2 * eta;
                weights[row] = slope * slope / mean / (estimated ? residualDispersion : 1);
                working.addToEntry(row, (counts[row] - mean) / slope);
                weighted.setRowVector(row, design.getRowVector(row).mapMultiply(weights[row]));
                pearson += Math.pow(counts[row] - mean, 2) / mean;
            }
            RealMatrix equations = design.transpose().multiply(weighted);
            IntStream.range(2, 28).forEach(j -> equations.addToEntry(j, j, 1 / variances[j < 18 ? 0 : 1]));
            solution = MatrixUtils.inverse(equations).operate(weighted.preMultiply(working));
            RealMatrix inverse = restricted
                    ? MatrixUtils.inverse(equations).getSubMatrix(2, 27, 2, 27)
                    : MatrixUtils.inverse(equations.getSubMatrix(2, 27, 2, 27));
            double used = restricted ? 2 : 0;
            for (int term = 0; term < 2; term++) {
                int first = 16 * term;
                int last = first + LEVELS[term] - 1;
                double effective = LEVELS[term]
                        - inverse.getSubMatrix(first, last, first, last).getTrace() / variances[term];
                variances[term] =
                        Math.pow(solution.getSubVector(2 + first, LEVELS[term]).getNorm(), 2) / effective;
                used += effective;
            }
            residualDispersion = pearson / (counts.length - used);
        }

        /** The inverse of the matrix of tr(P V[a] P V[b]) / 2. */
        RealMatrix varianceCovariance() {
            int last = counts.length - 1;
            RealMatrix residual = MatrixUtils.createRealDiagonalMatrix(
                    Arrays.stream(weights).map(weight -> 1 / weight).toArray());
            List<RealMatrix> parts =
                    new ArrayList<>(Stream.of(design.getSubMatrix(0, last, 2, 17), design.getSubMatrix(0, last, 18, 27))
                            .map(z -> z.multiply(z.transpose()))
                            .toList());
            RealMatrix precision = MatrixUtils.inverse(residual.add(parts.get(0).scalarMultiply(variances[0]))
                    .add(parts.get(1).scalarMultiply(variances[1])));
            RealMatrix x = design.getSubMatrix(0, last, 0, 1);
            RealMatrix wx = precision.multiply(x);
            RealMatrix p = restricted
                    ? precision.subtract(
                            wx.multiply(MatrixUtils.inverse(x.transpose().multiply(wx)))
                                    .multiply(wx.transpose()))
                    : precision;
            if (estimated) {
                parts.add(residual);
            }
            List<RealMatrix> products = parts.stream().map(p::multiply).toList();
            return MatrixUtils.inverse(MatrixUtils.createRealMatrix(products.stream()
                    .map(a -> products.stream()
                            .mapToDouble(b -> a.multiply(b).getTrace() / 2)
                            .toArray())
                    .toArray(double[][]::new)));
        }
    }
}
