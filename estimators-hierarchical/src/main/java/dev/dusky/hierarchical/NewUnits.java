package dev.dusky.hierarchical;

import dev.dusky.data.Table;
import dev.dusky.design.RandomTerm;
import dev.dusky.design.Recipe;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.designs.Levels;
import dev.dusky.numerics.linear.Matrices;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Rows to be predicted, in the terms of a fitted model. */
final class NewUnits {
    private final MarginalFit.Estimates estimates;
    private final List<Unit> units;
    private final double[][] meanDerivatives;
    /** By term and row: the fitted level, a number past those for a new level, or -1 if missing. */
    private final int[][] levels;

    /**
     * A weighted sum of conditional means.
     *
     * @param loadings on the effects that the fitted rows have
     * @param unseenVariance from the other effects
     */
    record Target(double mean, double[] meanDerivatives, double[] loadings, double unseenVariance) {}

    NewUnits(MarginalFit.Estimates estimates, Table table) {
        this.estimates = estimates;
        MarginalProblem problem = estimates.problem();
        Recipe.Rows encoded = problem.design.recipe().encode(table);
        double[][] rows =
                Matrices.multiply(Matrices.transpose(encoded.fixedColumns()), problem.basis.inverseTriangle());
        double[] offset = encoded.offset();
        units = problem.units(rows, offset, estimates.coefficients(), 0);
        meanDerivatives = Matrices.transpose(problem.meanDerivatives(
                estimates.model(), rows, offset, estimates.coefficients(), estimates.parameters()));
        List<RandomTerm> terms = problem.design.randomTerms();
        levels = IntStream.range(0, terms.size())
                .mapToObj(t -> Levels.match(encoded.levels(t), terms.get(t).levels()))
                .toArray(int[][]::new);
    }

    boolean isComplete(int row) {
        return Double.isFinite(units.get(row).mean()) && Arrays.stream(levels).allMatch(ofTerm -> ofTerm[row] >= 0);
    }

    Target average(int[] rows, double[] weights) {
        EffectIndex index = estimates.index();
        double mean = 0;
        double[] derivatives = new double[estimates.coefficients().length];
        double[] seen = new double[index.size];
        Map<List<Integer>, Double> unseen = new LinkedHashMap<>();
        double[] loadings = new double[index.ofRows[0].length];
        for (int i = 0; i < rows.length; i++) {
            int row = rows[i];
            mean += weights[i] * estimates.model().load(units.get(row), estimates.parameters(), loadings);
            Vectors.add(derivatives, weights[i], meanDerivatives[row]);
            for (int c = 0; c < loadings.length; c++) {
                List<Integer> key = index.key(c, term -> levels[term][row]);
                if (index.find(key) >= 0) {
                    seen[index.find(key)] += weights[i] * loadings[c];
                } else {
                    unseen.merge(key, weights[i] * loadings[c], Double::sum);
                }
            }
        }
        return new Target(
                mean,
                derivatives,
                seen,
                unseen.values().stream()
                        .mapToDouble(loading -> loading * loading)
                        .sum());
    }
}
