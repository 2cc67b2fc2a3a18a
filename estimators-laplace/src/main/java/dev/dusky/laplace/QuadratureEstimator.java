package dev.dusky.laplace;

import dev.dusky.InputException;
import dev.dusky.design.Design;
import dev.dusky.fit.Fit;
import dev.dusky.fit.FitBuilder;
import dev.dusky.fit.Warning;
import dev.dusky.numerics.laplace.LaplaceFit;
import dev.dusky.numerics.laplace.LaplaceLikelihood;
import dev.dusky.numerics.mixed.FixedPenalty;
import dev.dusky.numerics.mixed.LikelihoodSource;
import dev.dusky.numerics.mixed.Workspace;
import dev.dusky.numerics.optimise.Optimum;
import dev.dusky.spi.Estimator;
import dev.dusky.spi.Option;
import dev.dusky.spi.Settings;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntFunction;

/** Maximum likelihood by adaptive Gauss-Hermite quadrature. With one point it is the Laplace approximation. */
public final class QuadratureEstimator implements Estimator {
    static final String NAME = "agq";
    private static final int MOST_POINTS = 151;
    private static final int MOST_DIMENSIONS = 6;
    /** The most nodes at which one row may be evaluated. */
    private static final double MOST_NODES = 50_000;

    private static final double TOLERANCE = 1e-3;
    private static final Option<Integer> POINTS = Option.integer(
            "points", "nodes for each effect; 0 adds them until the log-likelihood is within 0.001", 0, 0, MOST_POINTS);

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public String description() {
        return "The exact likelihood by adaptive quadrature, for one group or nested ones.";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(POINTS, FixedPenalty.OPTION);
    }

    @Override
    public Optional<String> refusal(Design design) {
        return LaplaceFit.refusalToRefine(design)
                .or(() -> Nesting.refusal(design))
                .or(() -> dimensions(design) > MOST_DIMENSIONS
                        ? Optional.of("each row has " + dimensions(design) + " random effects, and quadrature allows "
                                + MOST_DIMENSIONS)
                        : Optional.empty());
    }

    @Override
    public boolean isSlow(Design design) {
        return design.rowCount() * Math.pow(9, dimensions(design)) > 3e6;
    }

    @Override
    public Fit fit(Design design, Settings settings) {
        Workspace workspace = new Workspace(design, settings, settings.get(FixedPenalty.OPTION));
        Nesting nesting = new Nesting(design);
        int most = (int) Math.min(MOST_POINTS, Math.pow(MOST_NODES, 1.0 / dimensions(design)));
        int given = settings.get(POINTS);
        if (given > most) {
            throw new InputException("With " + dimensions(design) + " random effects in each row, quadrature allows "
                    + most + " points, not " + given + ".");
        }
        IntFunction<LaplaceFit> with =
                count -> new LaplaceFit(workspace, new AdaptiveQuadrature(workspace, nesting, count));
        LaplaceLikelihood.State state =
                new LaplaceFit(workspace, null).maximise(false).at();
        int points = given > 0 ? given : Math.min(most - 1, dimensions(design) == 1 ? 9 : 5);
        while (true) {
            settings.progress().report(NAME + ", " + points + " points", (double) points / (given > 0 ? given : most));
            LaplaceFit fit = with.apply(points);
            Optimum<LaplaceLikelihood.State> optimum = fit.maximiseFrom(state, given > 0);
            state = optimum.at();
            int more = Math.min(most, points + 2 * (points / 3 + 1));
            double error =
                    given > 0 ? 0 : Math.abs(with.apply(more).evaluate(state).value() - state.value());
            if (error < TOLERANCE / 2 || more == most) {
                int used = given > 0 ? given : more;
                fit = with.apply(used);
                FitBuilder result = fit.report(NAME, given > 0 ? optimum : fit.maximiseFrom(state, true))
                        .parameter("points", used)
                        .capability(LikelihoodSource.class, other -> new AdaptiveQuadrature(other, nesting, used));
                if (error > 10 * TOLERANCE) {
                    result.warning(new Warning(
                            "quadrature-error",
                            String.format(
                                    Locale.ROOT,
                                    "The log-likelihood is not exact: it still moved by %.2g between %d "
                                            + "and %d points, the most allowed.",
                                    error,
                                    points,
                                    more)));
                }
                return result.build();
            }
            points = more;
        }
    }

    private static int dimensions(Design design) {
        return design.randomTerms().stream()
                .mapToInt(term -> term.columnNames().size())
                .sum();
    }
}
