package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.fit.Fit;
import dev.dusky.fit.ParameterKey;
import dev.dusky.internal.fits.ParameterValues;
import dev.dusky.numerics.laplace.ParameterLayout;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.results.Summaries;
import java.util.stream.IntStream;

/** The variances of random terms that have one parameter each, and the theta that gives them. */
final class ScalarVariances {
    private final double[] start;
    /** Each term's standard deviation at the start. */
    private final double[] units;

    ScalarVariances(Fit fit, Workspace workspace, ParameterLayout layout, double[] point) {
        if (fit.randomEffects().stream().anyMatch(term -> term.terms().size() > 1)
                || !workspace.random.kernels.isEmpty()) {
            throw new InputException(
                    Code.NOT_APPLICABLE, "The random terms must have one coefficient each, and no kernel.");
        }
        start = layout.covariances.start();
        ParameterValues atStart =
                new Summaries(workspace, layout.covariances).at(layout.effects(point, new double[0]), start);
        units = IntStream.range(0, start.length)
                .mapToDouble(t -> Math.sqrt(atStart.get(ParameterKey.covariance(t, 0, 0))))
                .toArray();
    }

    double[] theta(double[] variances) {
        if (variances.length != units.length) {
            throw new InputException(
                    Code.SETTING, "The model has " + units.length + " variances, not " + variances.length + ".");
        }
        return IntStream.range(0, units.length)
                .mapToDouble(t -> start[t] * Math.sqrt(variances[t]) / units[t])
                .toArray();
    }
}
