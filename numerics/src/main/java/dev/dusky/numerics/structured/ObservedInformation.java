package dev.dusky.numerics.structured;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.DenseCholesky;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.spi.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The inverse of the observed information of a {@link StructuredModel}. High correlations and unequal variances make
 * the parameters nearly collinear, which differences along their own axes cannot resolve. These are taken along
 * directions in which the average information, which is exact, is the identity.
 *
 * @param root by direction: vectors whose outer products add up to the covariance of the parameters
 * @param identified false if a parameter was treated as known because it has no information of its own
 */
record ObservedInformation(double[][] root, int size, boolean identified) {
    /** A smaller share of a parameter's average information is rounding error. */
    private static final double ALIASED = 1e-11;

    /** Less information than this means a standard error of a thousand large changes. */
    private static final double FLAT = 1e-6;

    /** In standard errors: a central difference is long, so that the gradient's rounding is small beside it. */
    private static final double CENTRAL_STEP = 3e-3;

    private static final double FORWARD_STEP = 1e-5;

    /** Past so many parameters, a gradient with no random effects to round is differenced on one side only. */
    private static final int MOST_CENTRAL = 20;

    /** Mixed derivatives that differ by more than this, in those directions, are mostly rounding error. */
    private static final double ASYMMETRY = 0.01;

    /**
     * Empty if it is not positive definite, or is lost in rounding.
     *
     * @param held the parameters to treat as known
     */
    static Optional<ObservedInformation> at(StructuredModel model, StructuredModel.State state, boolean[] held) {
        double[][] directions = directions(model, state, held);
        return along(directions, model, state, held, 1).or(() -> along(directions, model, state, held, 10));
    }

    /** Where rounding spoils the usual steps, a multiple of them may do. */
    private static Optional<ObservedInformation> along(
            double[][] directions,
            StructuredModel model,
            StructuredModel.State state,
            boolean[] held,
            double multiple) {
        boolean isCentral = model.linked != null || directions.length <= MOST_CENTRAL;
        double[][] curvature = new double[directions.length][];
        for (int i = 0; i < directions.length; i++) {
            // A parameter that the data say little of must still move only a little.
            double step = multiple
                    * (isCentral ? CENTRAL_STEP : FORWARD_STEP)
                    / Math.max(1, reach(model, state, directions[i]));
            StructuredModel.State above = model.evaluate(Vectors.sum(state.point(), step, directions[i]), false);
            StructuredModel.State below =
                    isCentral ? model.evaluate(Vectors.sum(state.point(), -step, directions[i]), false) : state;
            if (above == null || below == null) {
                return Optional.empty();
            }
            curvature[i] = Matrices.multiply(directions, Vectors.sum(below.gradient(), -1, above.gradient()));
            Vectors.scale(curvature[i], 1 / (isCentral ? 2 * step : step));
        }
        double[][] symmetric = Matrices.symmetrised(curvature);
        for (int i = 0; i < directions.length; i++) {
            for (int j = 0; j < i; j++) {
                if (Math.abs(curvature[i][j] - symmetric[i][j])
                        > (ASYMMETRY + 100 * model.noise()) * Math.sqrt(Math.abs(symmetric[i][i] * symmetric[j][j]))) {
                    return Optional.empty();
                }
            }
        }
        long free = IntStream.range(0, held.length).filter(j -> !held[j]).count();
        return Optional.ofNullable(DenseCholesky.of(symmetric))
                .map(cholesky -> new ObservedInformation(
                        Matrices.multiply(
                                Arrays.stream(Matrices.identity(directions.length))
                                        .map(cholesky::correlate)
                                        .toArray(double[][]::new),
                                directions),
                        held.length,
                        directions.length == free));
    }

    /** With a row of zeros for each parameter that was treated as known. */
    double[][] covariance() {
        double[][] byParameter = root.length == 0 ? new double[size][0] : Matrices.transpose(root);
        return Matrices.outer(byParameter, byParameter);
    }

    /** Gram and Schmidt's, in the metric of the average information. */
    private static double[][] directions(StructuredModel model, StructuredModel.State state, boolean[] held) {
        double[][] information = state.information();
        List<double[]> directions = new ArrayList<>();
        List<double[]> images = new ArrayList<>();
        for (int j = 0; j < held.length; j++) {
            double[] direction = new double[held.length];
            direction[j] = 1;
            for (int earlier = 0; earlier < directions.size(); earlier++) {
                Vectors.add(direction, -Vectors.dot(images.get(earlier), direction), directions.get(earlier));
            }
            double[] image = Matrices.multiply(information, direction);
            double own = Vectors.dot(direction, image);
            if (!held[j]
                    && own > ALIASED * information[j][j]
                    && own > FLAT * Math.pow(reach(model, state, direction), 2)) {
                Vectors.scale(direction, 1 / Math.sqrt(own));
                Vectors.scale(image, 1 / Math.sqrt(own));
                directions.add(direction);
                images.add(image);
            }
        }
        return directions.toArray(double[][]::new);
    }

    /** The largest of a direction's entries, in large changes of its parameter. */
    private static double reach(StructuredModel model, StructuredModel.State state, double[] direction) {
        return IntStream.range(0, direction.length)
                .mapToDouble(j -> Math.abs(direction[j])
                        / (model.parameters().get(j).role() == Parameter.Role.SCALE
                                ? Math.max(1, Math.abs(state.point()[j]))
                                : 1))
                .max()
                .orElse(0);
    }
}
