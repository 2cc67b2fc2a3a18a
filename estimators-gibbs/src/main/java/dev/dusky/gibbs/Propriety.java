package dev.dusky.gibbs;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.internal.arrays.Orthogonalisation;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.text.Names;
import dev.dusky.numerics.laplace.LaplaceLikelihood;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.mode.FixedPenalty;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.spi.Density;
import dev.dusky.spi.Derivatives;
import dev.dusky.spi.IndependentLikelihood;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Refuses flat priors whose posterior can be shown to have no finite integral. */
final class Propriety {
    /** A predictor this many large effects away is as good as infinite. */
    private static final double FAR = 20;
    /** A variance of so many squared large effects shows that there is no information. */
    private static final double UNBOUNDED = 1e5;

    private Propriety() {}

    /**
     * As a standard deviation s grows the likelihood falls as s^-d, where d counts the effects that the data pin down
     * apart from the fixed effects with a flat prior (Hobert and Casella 1996). The prior's mass must grow more slowly.
     */
    static void checkDeviations(Workspace workspace, List<Deviation> deviations) {
        for (Deviation deviation : deviations) {
            int growth = deviation.prior().growth();
            if (growth > 0 && deviation.coefficients().length > 0 && hasAtMost(growth, workspace, deviation)) {
                throw new InputException(
                        Code.NOT_ESTIMABLE,
                        "A flat prior for '" + deviation.name() + "' gives an improper posterior: it "
                                + "needs at least " + (growth + 1)
                                + " levels whose effects the data determine, beyond those "
                                + "that flat fixed effects take up. Use a proper variance-prior, such as half-t.");
            }
        }
    }

    /** Under separation the likelihood levels off along some fixed effects, which are left with no information. */
    static void checkFixed(Workspace workspace, LaplaceLikelihood.State fit) {
        LaplaceLikelihood.Expansion expansion = fit.expansion();
        if (workspace.penalty.precision() > 0 || expansion == null || workspace.fixed.columnCount() == 0) {
            return;
        }
        double[][] toReported = FixedPenalty.toReported(workspace.fixed);
        double[][] covariance = Matrices.select(
                expansion.solution().fixedCholesky().inverse(),
                IntStream.range(0, toReported.length).toArray());
        double limit = UNBOUNDED * Math.pow(workspace.design.likelihood().predictorScale(), 2);
        List<String> unbounded = IntStream.range(0, toReported.length)
                .filter(j -> Vectors.dot(toReported[j], Matrices.multiply(covariance, toReported[j]))
                        > limit * Vectors.dot(toReported[j], toReported[j]))
                .mapToObj(workspace.design.fixedNames()::get)
                .toList();
        if (!unbounded.isEmpty()) {
            throw new InputException(
                    Code.NOT_ESTIMABLE,
                    "fixed-prior=flat gives an improper posterior, because the data set no bound on "
                            + Names.list(unbounded) + ". Use fixed-prior=auto or normal:SD.");
        }
    }

    private static boolean hasAtMost(int count, Workspace workspace, Deviation deviation) {
        int[] levels = deviation.term().levelOfRows();
        double[][] columns = deviation.term().columns();
        int[] drifts = drifts(workspace);
        boolean[] ignored = new boolean[levels.length];
        List<List<int[]>> cells = new ArrayList<>();
        for (int c : deviation.coefficients()) {
            cells.add(IntStream.range(0, levels.length)
                    .filter(row -> columns[c][row] != 0)
                    .boxed()
                    .collect(Collectors.groupingBy(row -> levels[row]))
                    .values()
                    .stream()
                    .map(rows -> rows.stream().mapToInt(row -> row).toArray())
                    .toList());
            // An effect that can run to infinity at no cost, as for a level of all zeros, says nothing against a large
            // s.
            for (int[] rows : cells.get(cells.size() - 1)) {
                if (Math.abs(Arrays.stream(rows)
                                .map(row -> columns[c][row] > 0 ? drifts[row] : -drifts[row])
                                .sum())
                        == rows.length) {
                    Arrays.stream(rows).forEach(row -> ignored[row] = true);
                }
            }
        }
        List<double[]> span = flatColumns(workspace);
        int flatCount = span.size();
        int flatRank = rank(span, ignored);
        for (int i = 0; i < cells.size(); i++) {
            double[] values = columns[deviation.coefficients()[i]];
            for (int[] rows : cells.get(i)) {
                if (Arrays.stream(rows).allMatch(row -> ignored[row])) {
                    continue;
                }
                double[] column = new double[levels.length];
                Arrays.stream(rows).forEach(row -> column[row] = values[row]);
                span.add(column);
                if (span.size() > 2 * flatCount + count) {
                    return false;
                }
            }
        }
        return rank(span, ignored) - flatRank <= count;
    }

    /** For each row, 1 or -1 if its likelihood does not fall as the predictor goes far that way; otherwise 0. */
    private static int[] drifts(Workspace workspace) {
        IndependentLikelihood likelihood = (IndependentLikelihood) workspace.design.likelihood();
        Density density = likelihood.given(workspace.startingParameters(false));
        Derivatives unused = new Derivatives();
        return IntStream.range(0, workspace.design.rowCount())
                .map(row -> {
                    double near = likelihood.startingPredictor(row);
                    double height = density.evaluate(row, near, unused);
                    return IntStream.of(1, -1)
                            .filter(way -> density.evaluate(row, near + way * FAR * likelihood.predictorScale(), unused)
                                    >= height)
                            .findFirst()
                            .orElse(0);
                })
                .toArray();
    }

    private static List<double[]> flatColumns(Workspace workspace) {
        List<double[]> columns = new ArrayList<>();
        if (workspace.design.model().absorbsIntercept()) {
            columns.add(DoubleStream.generate(() -> 1)
                    .limit(workspace.design.rowCount())
                    .toArray());
        }
        if (workspace.penalty.precision() == 0) {
            columns.addAll(List.of(workspace.design.fixedColumns()));
        }
        return columns;
    }

    private static int rank(List<double[]> columns, boolean[] ignored) {
        return Orthogonalisation.of(columns.stream()
                        .map(column -> IntStream.range(0, column.length)
                                .mapToDouble(row -> ignored[row] ? 0 : column[row])
                                .toArray())
                        .toArray(double[][]::new))
                .kept()
                .length;
    }
}
