package dev.dusky.covariance;

import dev.dusky.fit.Warning;
import dev.dusky.spi.Parameter;
import java.util.List;
import java.util.Map;

/** A family of correlation matrices R R', valid at every value of its parameters. */
interface Correlation {
    /** Its parameters, all of the role {@link Parameter.Role#SHAPE}. */
    List<Parameter> parameters();

    /** R, by rows, in a new array. */
    double[][] root(double[] shape);

    /** The derivative of {@link #root} in one parameter, in a new array. */
    double[][] rootDerivative(double[] shape, int parameter);

    /** The correlations that describe it, by name, in a fixed order. */
    Map<String, Double> report(double[] shape);

    default List<Warning> warnings() {
        return List.of();
    }
}
