package dev.dusky.gibbs;

import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.numerics.laplace.LaplaceLikelihood;
import dev.dusky.numerics.laplace.ParameterLayout;
import dev.dusky.numerics.linear.Workers;
import dev.dusky.numerics.mode.Effects;
import dev.dusky.numerics.mode.ModeFinder;
import dev.dusky.numerics.mode.Workspace;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * A peak of the approximate posterior of the spreads, about which a chain starts. The likelihood's own maximum may be
 * on a boundary or far out in the prior's tail, so the peak is climbed to.
 *
 * @param effects where the likelihood is to be expanded, with the factors
 * @param deviations a first guess at each coordinate's posterior standard deviation
 */
record Start(Effects effects, TermMatrices factors, double[] centre, double[] deviations, double height) {
    /** A peak that is lower by less than this gets chains of its own, so that R-hat shows if they cannot cross. */
    private static final double RIVAL = 4;

    /** An expansion whose effects are less than this below their mode, in log-density, is good enough. */
    private static final double MISS = 2;

    /** Half a large change, for a direction in which the posterior is flat. */
    private static final double WIDEST = 0.5;

    private static final int MOST_ROUNDS = 40;

    /** The peaks reached from the Laplace fit, from large variances and from small ones; the highest first. */
    static List<Start> find(Workspace workspace, Spreads spreads, LaplaceLikelihood.State fit) {
        ParameterLayout layout = new ParameterLayout(workspace);
        TermMatrices factors = layout.covariances.factors(layout.theta(fit.point()));
        Effects plain = fit.effects().withParameters(workspace.startingParameters(false));
        double[] theta = layout.covariances.start();
        List<Start> peaks = Stream.of(
                        fit.point(),
                        layout.pack(plain, theta),
                        layout.pack(plain, layout.covariances.scaled(theta, term -> 0.05)))
                .map(origin -> climb(workspace, spreads, fit.effects(), factors, spreads.near(origin)))
                .map(peak -> peak.recentred(workspace, spreads))
                .sorted(Comparator.comparingDouble(peak -> -peak.height))
                .toList();
        return peaks.stream()
                .filter(peak -> peak.height >= peaks.get(0).height - RIVAL)
                .toList();
    }

    /** If the expansion misses the effects that suit this peak, climbs again with one about them. */
    private Start recentred(Workspace workspace, Spreads spreads) {
        Standardisation.Frame frame = new Standardisation(workspace, spreads, effects, factors).frame(centre);
        ModeFinder.Mode mode =
                frame == null ? null : ModeFinder.conditional(workspace, frame.factors(), frame.centre());
        if (frame == null || mode == null || mode.value() - workspace.expand(frame.centre(), frame.factors()) < MISS) {
            return this;
        }
        Start again = climb(workspace, spreads, mode.effects(), frame.factors(), centre);
        return Double.isFinite(again.height) ? again : this;
    }

    /** A compass search, whose steps settle near the standard deviations that its second differences give. */
    private static Start climb(
            Workspace workspace, Spreads spreads, Effects effects, TermMatrices factors, double[] origin) {
        Standardisation standardisation = new Standardisation(workspace, spreads, effects, factors);
        double[] centre = origin.clone();
        double[] steps = new double[centre.length];
        Arrays.fill(steps, WIDEST);
        double height = standardisation.height(centre);
        boolean settled = false;
        for (int round = 0; round < MOST_ROUNDS && !settled; round++) {
            settled = true;
            for (int j = 0; j < centre.length; j++) {
                Workers.checkInterrupt();
                double here = centre[j];
                centre[j] = here + steps[j];
                double above = standardisation.height(centre);
                centre[j] = here - steps[j];
                double below = standardisation.height(centre);
                if (Math.max(above, below) > height + 0.01) {
                    centre[j] = here + (above > below ? steps[j] : -steps[j]);
                    height = Math.max(above, below);
                    steps[j] = Math.min(4, 2 * steps[j]);
                    settled = false;
                } else {
                    centre[j] = here;
                    // At a bound, only the open side tells of the width.
                    double bend =
                            2 * height - (Double.isFinite(above + below) ? above + below : 2 * Math.max(above, below));
                    steps[j] = Math.min(WIDEST, bend > 0 ? steps[j] / Math.min(8, Math.sqrt(bend)) : WIDEST);
                    settled &= !(bend > 4);
                }
            }
        }
        return new Start(
                effects,
                factors,
                centre,
                Arrays.stream(steps).map(step -> Math.min(WIDEST, step)).toArray(),
                height);
    }
}
