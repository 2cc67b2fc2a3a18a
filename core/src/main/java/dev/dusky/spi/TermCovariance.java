package dev.dusky.spi;

import dev.dusky.design.Feature;
import dev.dusky.fit.Warning;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A structure bound to a term: the coefficients of a level have covariance s<sup>2</sup> L L', where L is a square
 * factor in the user's units and the estimator picks the constant s. Immutable.
 */
public interface TermCovariance {
    /** The parameters of L. At their starting values the term should add a variance near 1 to each row. */
    List<Parameter> parameters();

    /** L, by rows. It need not be triangular, and may be singular. */
    double[][] factor(double[] parameters);

    /** The derivative of {@link #factor} in one parameter. */
    double[][] factorDerivative(double[] parameters, int parameter);

    /** Numbers to show beside the covariance, by name, when the factor has the given multiple s. */
    default Map<String, Double> report(double[] parameters, double multiple) {
        return Map.of();
    }

    /** The number of directions in which the covariance has no variance whatever the parameters; by default none. */
    default int deficiency() {
        return 0;
    }

    /** What the user should know about how the structure reads the term. They join the fit's warnings. */
    default List<Warning> warnings() {
        return List.of();
    }

    /** What a method must know of beyond this interface; by default nothing. */
    default Set<Feature> features() {
        return Set.of();
    }
}
