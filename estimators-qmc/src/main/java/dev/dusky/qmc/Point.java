package dev.dusky.qmc;

import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.laplace.ParameterLayout;
import dev.dusky.numerics.mode.Effects;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.spi.Density;
import dev.dusky.spi.IndependentLikelihood;
import java.util.List;

/** The model at one vector of parameters: those of the Laplace likelihood, then those of the effects' distribution. */
final class Point {
    final double[] values;
    final Effects effects;
    final TermMatrices factors;
    final Density density;
    final List<Draw> draws;
    final Mixture.Components components;
    /** The offset plus the fixed part of the predictor. */
    final double[] fixedPart;

    Point(SimulatedLikelihood.Integration setup, Mixture mixture, double[] values) {
        Workspace workspace = setup.workspace();
        ParameterLayout layout = setup.layout();
        draws = setup.draws();
        this.values = values;
        effects = layout.effects(values, new double[workspace.random.columnCount()]);
        factors = layout.covariances.factors(layout.theta(values));
        density = ((IndependentLikelihood) workspace.design.likelihood()).given(effects.parameters());
        components = mixture.at(setup.numbers(values));
        fixedPart = workspace.design.offset();
        for (int j = 0; j < effects.coefficients().length; j++) {
            Vectors.add(fixedPart, effects.coefficients()[j], workspace.fixed.columns()[j]);
        }
    }
}
