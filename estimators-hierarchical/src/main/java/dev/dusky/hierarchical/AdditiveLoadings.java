package dev.dusky.hierarchical;

import dev.dusky.design.RandomTerm;
import dev.dusky.internal.arrays.Buckets;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.spi.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Vonesh and Carter's additive model as Singh and Wu modify it: a term's share of h depends only on the covariates that
 * are constant within its levels. The root of the share is linear in them.
 */
final class AdditiveLoadings implements LoadingModel {
    /** For each term, the combinations of X's columns that are constant within its levels, and their means. */
    private final List<double[][]> directions = new ArrayList<>();

    private final List<double[]> centres = new ArrayList<>();

    AdditiveLoadings(MarginalProblem problem) {
        double[][] columns = problem.basis.columns();
        double[] means = Arrays.stream(columns).mapToDouble(Vectors::mean).toArray();
        for (RandomTerm term : problem.design.randomTerms()) {
            int[] levels = term.levelOfRows();
            Buckets rows = Buckets.of(levels, term.levels().size());
            double[][] within = Arrays.stream(columns)
                    .map(column -> IntStream.range(0, levels.length)
                            .mapToDouble(row -> column[row] - column[rows.members()[rows.starts()[levels[row]]]])
                            .toArray())
                    .toArray(double[][]::new);
            double[][] scatter = Matrices.scale(Matrices.outer(within, within), 1.0 / levels.length);
            // The constant has a parameter of its own, so its direction is penalised out of the null space.
            IntStream.range(0, means.length)
                    .forEach(j -> Vectors.add(scatter[j], Vectors.dot(means, means) > 1 - 1e-9 ? means[j] : 0, means));
            Matrices.Eigen eigen = Matrices.eigen(scatter);
            double[][] constant = IntStream.range(0, means.length)
                    .filter(j -> eigen.values()[j] < 1e-12)
                    .mapToObj(j -> eigen.vectors()[j])
                    .toArray(double[][]::new);
            directions.add(constant);
            centres.add(Matrices.multiply(constant, means));
        }
    }

    @Override
    public List<Parameter> parameters() {
        return directions.stream()
                .flatMap(term -> IntStream.rangeClosed(0, term.length)
                        .mapToObj(j -> Parameter.of(
                                "a" + j, Parameter.Role.SCALE, j == 0 ? 0.4 / Math.sqrt(directions.size()) : 0)))
                .toList();
    }

    @Override
    public List<int[]> components() {
        return LoadingModel.mainEffects(directions.size());
    }

    @Override
    public double load(Unit unit, double[] parameters, double[] loadings) {
        int next = 0;
        for (int t = 0; t < loadings.length; t++) {
            double root = parameters[next++];
            for (int j = 0; j < directions.get(t).length; j++) {
                root += parameters[next++] * (Vectors.dot(directions.get(t)[j], unit.columns()) - centres.get(t)[j]);
            }
            loadings[t] = root * Math.sqrt(unit.variance());
        }
        return unit.mean();
    }
}
