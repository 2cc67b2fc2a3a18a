package dev.dusky.numerics.optimise;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.DenseCholesky;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.spi.Parameter;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Minus the Hessian of an objective, and the covariance that follows from it. */
public final class Curvatures {

    /** The differences are good to about this, so a smaller share of a parameter's information is no information. */
    private static final double ALIASED = 1e-4;

    /** Less information than this means a standard error of a thousand large changes. */
    private static final double FLAT = 1e-6;

    /** With less information than this, a combination of fixed effects has run off, as under separation. */
    private static final double RUN_OFF = 1e-5;

    private Curvatures() {}

    /**
     * A covariance, with zero rows for the parameters treated as known.
     *
     * @param identified false if a parameter had to be treated as known because it carries no information of its own
     */
    public record Covariance(double[][] matrix, boolean identified) {}

    /** Forward differences of the exact gradient. Where no step is possible, the approximate information stands in. */
    public static <E extends Evaluation> double[][] observed(Objective<E> objective, E at) {
        return observed(objective, at, objective.leadingCurvature(at), (there, parameter) -> {});
    }

    /** The same, where a listener is given each evaluation, as it is made, with the parameter that was moved. */
    public static <E extends Evaluation> double[][] observed(Objective<E> objective, E at, ObjIntConsumer<E> listener) {
        return observed(objective, at, new double[0][], listener);
    }

    private static <E extends Evaluation> double[][] observed(
            Objective<E> objective, E at, double[][] leading, ObjIntConsumer<E> listener) {

        double[] point = at.point();
        double[][] curvature = Vectors.copy(at.information());
        for (int j = leading.length; j < point.length; j++) {
            double step = objective.differenceStep()
                    * Math.min(Math.max(1, Math.abs(point[j])), 1 / Math.sqrt(Math.abs(curvature[j][j])));
            for (double signed : new double[] {step, -step}) {
                double[] moved = point.clone();
                moved[j] += signed;
                E there = objective.evaluate(moved, at, false);
                if (there != null) {
                    listener.accept(there, j);
                    curvature[j] = Vectors.sum(at.gradient(), -1, there.gradient());
                    Vectors.scale(curvature[j], 1 / (moved[j] - point[j]));
                    break;
                }
            }
        }
        for (int i = 0; i < leading.length; i++) {
            for (int j = 0; j < point.length; j++) {
                curvature[i][j] = j < leading.length ? leading[i][j] : curvature[j][i];
            }
        }
        return withoutRunOffs(Matrices.symmetrised(curvature), at.information(), objective.parameters());
    }

    /**
     * Along a combination of fixed effects that has run off, the differences are only noise, which would spoil every
     * other parameter's variance. The approximate information finds it, and stands in there.
     */
    private static double[][] withoutRunOffs(double[][] curvature, double[][] approximate, List<Parameter> parameters) {
        int[] fixed = IntStream.range(0, curvature.length)
                .filter(j -> parameters.get(j).role() == Parameter.Role.LOCATION)
                .toArray();
        double[][] block = Matrices.select(approximate, fixed);
        if (fixed.length == 0
                || !Double.isFinite(Matrices.dot(block, block))
                || DenseCholesky.of(Matrices.sum(block, -RUN_OFF, Matrices.identity(fixed.length))) != null) {
            return curvature;
        }
        Matrices.Eigen eigen = Matrices.eigen(Matrices.symmetrised(block));
        for (int k = 0; k < fixed.length; k++) {
            if (Math.abs(eigen.values()[k]) < RUN_OFF) {
                double[] direction = new double[curvature.length];
                for (int j = 0; j < fixed.length; j++) {
                    direction[fixed[j]] = eigen.vectors()[k][j];
                }
                isolate(curvature, direction, Math.max(RUN_OFF * RUN_OFF, eigen.values()[k]));
            }
        }
        return curvature;
    }

    /** Makes H into (I - v v') H (I - v v') + value v v', for a direction v of length 1. */
    private static void isolate(double[][] curvature, double[] direction, double value) {
        double[] image = Matrices.multiply(curvature, direction);
        double along = Vectors.dot(direction, image) + value;
        for (int i = 0; i < curvature.length; i++) {
            Vectors.add(curvature[i], -direction[i], image);
            Vectors.add(curvature[i], along * direction[i] - image[i], direction);
        }
    }

    /**
     * Inverts an information matrix; null if it is not positive definite in the essential parameters.
     *
     * @param essential the parameters that must have a variance
     * @param held the parameters to treat as known
     */
    public static @Nullable Covariance invert(double[][] information, IntPredicate essential, boolean[] held) {
        return invert(information, essential, held, j -> 1);
    }

    /** The same, where a large change in each parameter is its unit and not 1. */
    public static @Nullable Covariance invert(
            double[][] information, IntPredicate essential, boolean[] held, IntToDoubleFunction units) {
        int size = information.length;
        int[] first = IntStream.range(0, size).filter(essential).toArray();
        int[] order = IntStream.range(0, size)
                .filter(j -> !essential.test(j) && !held[j])
                .toArray();
        DenseCholesky ofFirst = DenseCholesky.of(Matrices.select(information, first));
        if (ofFirst == null) {
            return null;
        }
        double[][] links = new double[order.length][];
        Arrays.setAll(links, i -> ofFirst.standardise(Matrices.select(information[order[i]], first)));
        double[][] left = Matrices.sum(Matrices.select(information, order), -1, Matrices.outer(links, links));
        IntStream.Builder kept = IntStream.builder();
        Arrays.stream(first).forEach(kept);
        boolean identified = true;
        for (int pivot = 0; pivot < order.length; pivot++) {
            int j = order[pivot];
            if (!(left[pivot][pivot] > ALIASED * information[j][j]
                    && information[j][j] * Math.pow(units.applyAsDouble(j), 2) > FLAT)) {
                identified = false;
                continue;
            }
            kept.add(j);
            for (int i = pivot + 1; i < order.length; i++) {
                Vectors.add(left[i], -left[i][pivot] / left[pivot][pivot], left[pivot]);
            }
        }
        int[] estimable = kept.build().toArray();
        DenseCholesky cholesky = DenseCholesky.of(Matrices.select(information, estimable));
        if (cholesky == null) {
            return null;
        }
        double[][] covariance = new double[size][size];
        Matrices.place(covariance, estimable, cholesky.inverse());
        return new Covariance(covariance, identified);
    }
}
