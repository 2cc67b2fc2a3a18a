package dev.dusky.internal.predictors;

import dev.dusky.design.Predictor;
import dev.dusky.internal.arrays.Orthogonalisation;
import dev.dusky.internal.arrays.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A further predictor's columns made orthogonal, so that a change of 1 in any coefficient is a large one.
 *
 * @param first the place of its coefficients among the likelihood's parameters
 */
public record PredictorBasis(PredictorColumns given, Orthogonalisation basis, int first) {
    static PredictorBasis of(PredictorColumns given, int first) {
        return new PredictorBasis(given, Orthogonalisation.of(Vectors.copy(given.columns())), first);
    }

    public Predictor predictor() {
        return given.predictor();
    }

    public int size() {
        return given.names().size();
    }

    /** The orthogonal columns. Not a copy. */
    public double[][] columns() {
        return basis.columns();
    }

    /** Each row's predictor without random effects. */
    double[] values(double[] parameters) {
        double[] values = given.offset().clone();
        for (int j = 0; j < size(); j++) {
            Vectors.add(values, parameters[first + j], columns()[j]);
        }
        return values;
    }

    /** The coefficient with which the predictor is nearest to a constant. */
    double towards(double constant, int column) {
        double[] offset = given.offset();
        return IntStream.range(0, offset.length)
                        .mapToDouble(row -> columns()[column][row] * (constant - offset[row]))
                        .sum()
                / offset.length;
    }

    /** Turns this predictor's coefficients among some parameters from the user's columns to these, in place. */
    public void toInner(double[] parameters) {
        double[] user = Arrays.copyOfRange(parameters, first, first + size());
        for (int j = 0; j < size(); j++) {
            parameters[first + j] = Vectors.dot(basis.triangle()[j], user);
        }
    }
}
