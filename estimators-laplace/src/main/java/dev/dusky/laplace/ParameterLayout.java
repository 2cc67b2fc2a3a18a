package dev.dusky.laplace;

import dev.dusky.internal.Vectors;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.mixed.CovarianceParameters;
import dev.dusky.numerics.mixed.Effects;
import dev.dusky.numerics.mixed.Workspace;
import dev.dusky.spi.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Packs the fixed coefficients, the model's own parameters and theta into the one vector that is maximised over. */
final class ParameterLayout {
    final CovarianceParameters covariances;
    /** The positions of the fixed effects: the coefficients, then the model's locations. */
    final int[] fixedIndices;

    final int[] ownIndices;
    final int[] thetaIndices;
    /** The coefficients are packed in this unit. */
    private final double unit;

    private final int coefficientCount;
    private final List<Parameter> parameters = new ArrayList<>();

    ParameterLayout(Workspace workspace) {
        unit = workspace.design.likelihood().predictorScale();
        covariances = new CovarianceParameters(workspace.random, unit);
        coefficientCount = workspace.fixed.columns().length;
        workspace.design.fixedNames().forEach(name -> parameters.add(Parameter.of(name, Parameter.Role.LOCATION, 0)));
        parameters.addAll(workspace.design.likelihood().parameters());
        ownIndices = IntStream.range(coefficientCount, parameters.size()).toArray();
        fixedIndices = IntStream.range(0, parameters.size())
                .filter(j -> parameters.get(j).role() == Parameter.Role.LOCATION)
                .toArray();
        parameters.addAll(covariances.parameters());
        thetaIndices = IntStream.range(coefficientCount + ownIndices.length, parameters.size())
                .toArray();
    }

    List<Parameter> parameters() {
        return parameters;
    }

    boolean isFixed(int index) {
        return Arrays.binarySearch(fixedIndices, index) >= 0;
    }

    double[] pack(Effects effects, double[] theta) {
        return join(effects.coefficients(), 1 / unit, effects.parameters(), theta);
    }

    double[] packGradient(double[] coefficients, double[] own, double[] theta) {
        return join(coefficients, unit, own, theta);
    }

    Effects effects(double[] point, double[] spherical) {
        double[] coefficients = Arrays.copyOf(point, coefficientCount);
        Vectors.scale(coefficients, unit);
        return new Effects(coefficients, Matrices.select(point, ownIndices), spherical);
    }

    double[] theta(double[] point) {
        return Matrices.select(point, thetaIndices);
    }

    /** Rescales a matrix over the fixed effects: a packed covariance into the inner basis, or information out of it. */
    double[][] timesUnit(double[][] matrix) {
        double[][] scaled = Vectors.copy(matrix);
        for (int i = 0; i < scaled.length; i++) {
            for (int j = 0; j < scaled.length; j++) {
                scaled[i][j] *= (i < coefficientCount ? unit : 1) * (j < coefficientCount ? unit : 1);
            }
        }
        return scaled;
    }

    private static double[] join(double[] coefficients, double multiple, double[] own, double[] theta) {
        double[] joined = new double[coefficients.length + own.length + theta.length];
        Vectors.add(joined, multiple, coefficients, coefficients.length);
        System.arraycopy(own, 0, joined, coefficients.length, own.length);
        System.arraycopy(theta, 0, joined, coefficients.length + own.length, theta.length);
        return joined;
    }
}
