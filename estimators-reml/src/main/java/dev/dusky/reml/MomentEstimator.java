package dev.dusky.reml;

import dev.dusky.design.Design;
import dev.dusky.fit.Fit;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.spi.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * McCullagh and Nelder's (1989) method: for each factor, the sum of the squared totals of the residuals in its levels
 * is equated to its expectation under the Taylor covariance, which is linear in the variances.
 */
public final class MomentEstimator extends CellEstimator {
    @Override
    public String name() {
        return "moments";
    }

    @Override
    public String description() {
        return "Quadratic forms equated to their Taylor expectations (McCullagh and Nelder 1989).";
    }

    @Override
    public Fit fit(Design design, Settings settings) {
        CellLayout layout = CellLayout.of(design, settings);
        int count = layout.levels.length;
        PairCovariance pairs = new TaylorCovariance(layout, layout.cellProportions, new double[count]);
        List<Form> forms = IntStream.range(0, count)
                .mapToObj(factor -> new Form(layout, factor))
                .toList();
        // Each form's expectation at zero, then its derivative in each variance.
        double[][] expectations = new double[count][count + 1];
        for (int[] rows : layout.blocks) {
            List<double[][]> matrices = pairs.matrices(rows);
            for (int factor = 0; factor < count; factor++) {
                double[][] form = forms.get(factor).matrix(rows);
                for (int k = 0; k <= count; k++) {
                    expectations[factor][k] += Matrices.dot(form, matrices.get(k));
                }
            }
        }
        double[] variances = solveNonNegative(
                layout,
                Arrays.stream(expectations)
                        .map(row -> Arrays.copyOfRange(row, 1, count + 1))
                        .toArray(double[][]::new),
                IntStream.range(0, count)
                        .mapToDouble(factor -> forms.get(factor).observed - expectations[factor][0])
                        .toArray());
        return withoutProfiles(new CellFit(layout, TaylorCovariance::new, layout.cellProportions, variances)
                        .report(name(), null, null))
                .build();
    }

    /** One factor's form r'ZZ'r, written as a quadratic form in the rows' proportions. */
    private static final class Form {
        private final CellLayout layout;
        private final int[] levels;
        /** The share of each cell's trials that lies in each level. */
        private final double[][] shares;

        private final double[][] overlaps;
        private final double observed;

        Form(CellLayout layout, int factor) {
            this.layout = layout;
            levels = layout.levels[factor];
            shares = new double[layout.design.randomTerms().get(factor).levels().size()][layout.cellCount];
            double[] totals = new double[shares.length];
            for (int row = 0; row < levels.length; row++) {
                int cell = layout.cellOfRows[row];
                shares[levels[row]][cell] += layout.trials[row] / layout.cellTrials[cell];
                totals[levels[row]] += layout.trials[row] * (layout.proportions[row] - layout.cellProportions[cell]);
            }
            overlaps = Matrices.multiply(Matrices.transpose(shares), shares);
            observed = Vectors.dot(totals, totals);
        }

        double[][] matrix(int[] rows) {
            return Arrays.stream(rows)
                    .mapToObj(i -> Arrays.stream(rows)
                            .mapToDouble(j -> layout.trials[i]
                                    * layout.trials[j]
                                    * ((levels[i] == levels[j] ? 1 : 0)
                                            - shares[levels[i]][layout.cellOfRows[j]]
                                            - shares[levels[j]][layout.cellOfRows[i]]
                                            + overlaps[layout.cellOfRows[i]][layout.cellOfRows[j]]))
                            .toArray())
                    .toArray(double[][]::new);
        }
    }
}
