package dev.dusky.laplace;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.design.Design;
import dev.dusky.design.Feature;
import dev.dusky.fit.Fit;
import dev.dusky.fit.FitBuilder;
import dev.dusky.fit.Warning;
import dev.dusky.internal.predictors.PredictorsLikelihood;
import dev.dusky.internal.text.Names;
import dev.dusky.numerics.laplace.LaplaceFit;
import dev.dusky.numerics.laplace.LaplaceLikelihood;
import dev.dusky.numerics.laplace.LikelihoodSource;
import dev.dusky.numerics.mode.FixedPenalty;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.search.Maxima;
import dev.dusky.numerics.search.MaximumSearch;
import dev.dusky.numerics.search.Summit;
import dev.dusky.spi.Estimator;
import dev.dusky.spi.Option;
import dev.dusky.spi.Settings;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;

/** Maximum likelihood by adaptive Gauss-Hermite quadrature. With one point it is the Laplace approximation. */
public final class QuadratureEstimator implements Estimator {
    static final String NAME = "agq";
    private static final int MOST_POINTS = 151;

    /** The nodes grow as the points to this power, so beyond it too few points are affordable. */
    private static final int MOST_DIMENSIONS = 6;
    /** The most nodes at which one row may be evaluated. */
    private static final double MOST_NODES = 50_000;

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
    public boolean supports(Feature feature) {
        return Estimator.super.supports(feature) || feature.equals(PredictorsLikelihood.FIXED_TERMS);
    }

    @Override
    public Optional<String> refusal(Design design) {
        return LaplaceFit.refusalToRefine(design)
                .or(() -> Nesting.refusal(design))
                .or(() -> dimensions(design) > MOST_DIMENSIONS
                        ? Optional.of("each row has " + dimensions(design) + " random effects of "
                                + Names.groups(design.randomTerms()) + ", and quadrature allows " + MOST_DIMENSIONS)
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
            throw new InputException(
                    Code.SETTING,
                    "With " + dimensions(design) + " random effects in each row, quadrature allows " + most
                            + " points, not " + given + ".");
        }
        QuadratureLandscape landscape = given > 0
                ? new QuadratureLandscape(workspace, nesting, given, given)
                : new QuadratureLandscape(
                        workspace, nesting, Math.min(most - 1, dimensions(design) == 1 ? 9 : 5), most);
        Maxima<QuadratureLandscape.Maximum> maxima = search(workspace, landscape);
        QuadratureLandscape.Maximum best = maxima.best().result();
        int points = best.points();
        LaplaceFit fit = landscape.with(points);
        FitBuilder result = fit.report(NAME, best.optimum())
                .parameter("points", points)
                .capability(
                        LikelihoodSource.class,
                        fit.source(
                                maxima.all().stream()
                                        .map(QuadratureLandscape.Maximum::optimum)
                                        .toList(),
                                other -> new LaplaceLikelihood(other, new AdaptiveQuadrature(other, nesting, points))));
        maxima.warning(landscape::sketch).ifPresent(result::warning);
        if (best.error() > 10 * QuadratureLandscape.TOLERANCE) {
            result.warning(new Warning(
                    "quadrature-error",
                    String.format(
                            Locale.ROOT,
                            "The log-likelihood is not exact: it still moved by %.2g on the way to %d "
                                    + "points, the most allowed.",
                            best.error(),
                            points)));
        }
        return result.build();
    }

    private static Maxima<QuadratureLandscape.Maximum> search(Workspace workspace, QuadratureLandscape landscape) {
        LaplaceFit laplace = new LaplaceFit(workspace, null);
        List<Summit<QuadratureLandscape.Maximum>> firsts = laplace.startsForRefinement(laplace.search(false)).stream()
                .map(landscape::climbFrom)
                .filter(Objects::nonNull)
                .toList();
        if (firsts.isEmpty()) {
            throw new InputException(
                    Code.NOT_ESTIMABLE, "The model cannot be fitted: " + workspace.modeFailure() + ".");
        }
        return MaximumSearch.from(landscape, firsts);
    }

    private static int dimensions(Design design) {
        return design.randomTerms().stream()
                .mapToInt(term -> term.columnNames().size())
                .sum();
    }
}
