package dev.dusky.internal.residual;

import dev.dusky.spi.Parameter;
import java.util.Arrays;
import java.util.List;

/**
 * The covariance of two residuals of one group, as a function of their places. A place is some coordinates, or one
 * number that counts the occasions. Immutable.
 */
public sealed interface ResidualShape permits OccasionShape, KernelShape {
    /** At their starts the variances are near 1, and they are proportional to the squares of the scales. */
    List<Parameter> parameters();

    Covariances at(double[] parameters);

    /** Whether each residual depends on the earlier ones only through the last. */
    boolean isMarkov();

    /** What {@link #values} gives. */
    List<Reported> numbers();

    /** The numbers that are shown, which together decide the covariance. */
    double[] values(double[] parameters);

    /** The covariances at some parameters. */
    interface Covariances {
        double between(double[] place, double[] other);

        /** The same, with the derivative in each parameter. */
        double between(double[] place, double[] other, double[] gradient);
    }

    /** See {@link ResidualNumber}. */
    record Reported(String subject, ResidualNumber.Sort sort) {}

    default double[] start() {
        return parameters().stream().mapToDouble(Parameter::start).toArray();
    }

    /** The parameters at which every standard deviation is a multiple of what it was. */
    default double[] scaled(double[] parameters, double multiple) {
        double[] scaled = parameters.clone();
        for (int j = 0; j < scaled.length; j++) {
            scaled[j] *= parameters().get(j).role() == Parameter.Role.SCALE ? multiple : 1;
        }
        return scaled;
    }

    default double[][] matrix(double[] parameters, double[][] places) {
        Covariances covariances = at(parameters);
        return Arrays.stream(places)
                .map(place -> Arrays.stream(places)
                        .mapToDouble(other -> covariances.between(place, other))
                        .toArray())
                .toArray(double[][]::new);
    }
}
