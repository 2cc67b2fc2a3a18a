package dev.dusky.qmc;

import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.laplace.ParameterLayout;
import dev.dusky.numerics.mode.Effects;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.quadrature.Mixing;
import dev.dusky.spi.Density;
import dev.dusky.spi.IndependentLikelihood;
import java.util.Arrays;

/** The model at one vector of parameters: those of the Laplace likelihood, then that of the effects' distribution. */
final class Point {
    final double[] values;
    final Effects effects;
    final TermMatrices factors;
    final Density density;
    final Mixing.Components components;
    /** The offset plus the fixed part of the predictor. */
    final double[] fixedPart;

    Point(Workspace workspace, ParameterLayout layout, Mixing mixing, double[] values) {
        this.values = values;
        effects = layout.effects(values, new double[workspace.random.columnCount()]);
        factors = layout.covariances.factors(layout.theta(values));
        density = ((IndependentLikelihood) workspace.design.likelihood()).given(effects.parameters());
        components = mixing.at(Arrays.copyOfRange(values, layout.parameters().size(), values.length));
        fixedPart = workspace.design.offset();
        for (int j = 0; j < effects.coefficients().length; j++) {
            Vectors.add(fixedPart, effects.coefficients()[j], workspace.fixed.columns()[j]);
        }
    }
}
