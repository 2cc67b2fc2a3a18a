package dev.dusky.inference;

import dev.dusky.design.Design;
import dev.dusky.design.Predictor;
import dev.dusky.design.RandomTerm;
import dev.dusky.fit.Fit;
import dev.dusky.fit.RandomEffects;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.designs.KernelCovariance;
import dev.dusky.internal.fits.WholeFit;
import dev.dusky.internal.predictors.PredictorsLikelihood;
import dev.dusky.numerics.linear.Workers;
import dev.dusky.numerics.residual.ResidualModel;
import dev.dusky.numerics.results.FittedEffects;
import dev.dusky.numerics.results.Linearisation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One draw of the random effects given the data. Predicted effects are shrunken and have absorbed noise, so tests on
 * them miss their level. But if the model is true, the data and such a draw are distributed as the data and the true
 * effects are: the effects are normal, and the rows independent given them.
 *
 * @param effects by term, level and coefficient; the predictions of any term that could not be drawn
 * @param predictors the mean's predictor at these effects, and what they add to any further one
 * @param drawnTerms those whose effects are a draw
 * @param undrawn see {@link DrawnCoefficients}
 */
record DrawnEffects(
        List<double[][]> effects, Map<Predictor, double[]> predictors, Set<Integer> drawnTerms, double undrawn) {
    /** The sweeps of the chains: as many as so many rows allow, within bounds. */
    private static final int ROWS_SWEPT = 1_000_000;

    private static final int FEWEST_SWEEPS = 18;
    private static final int MOST_SWEEPS = 60;

    static DrawnEffects of(Fit fit, Design design, Optional<Linearisation> linear, RandomGenerator random) {
        List<double[][]> modes = WholeFit.of(fit).randomEffects().stream()
                .map(RandomEffects::predictions)
                .toList();
        Optional<DrawnCoefficients> coefficients = DrawnCoefficients.of(fit, design, linear, random);
        List<double[][]> predicted =
                coefficients.map(draw -> shifted(modes, draw.inEffects())).orElse(modes);
        double[] fixed = FittedEffects.fixedPart(fit, design);
        coefficients.ifPresent(draw -> Vectors.add(fixed, 1, draw.onRows()));
        DrawnEffects drawn = given(fixed, predicted, fit, design, linear, random);
        return new DrawnEffects(
                drawn.effects,
                drawn.predictors,
                drawn.drawnTerms,
                coefficients.map(DrawnCoefficients::undrawn).orElse(0.0));
    }

    /** The normal approximation is exact for a linear model, and otherwise starts a chain for each level. */
    private static DrawnEffects given(
            double[] fixed,
            List<double[][]> predicted,
            Fit fit,
            Design design,
            Optional<Linearisation> linear,
            RandomGenerator random) {
        DrawnEffects centre = at(fixed, design, predicted, Set.of());
        if (linear.isEmpty() || !RowLikelihoods.exist(design.likelihood())) {
            return centre;
        }
        Set<Integer> all = IntStream.range(0, predicted.size()).boxed().collect(Collectors.toSet());
        Optional<DrawnEffects> normal =
                linear.get().drawErrors(random).map(errors -> at(fixed, design, shifted(predicted, errors), all));
        if (PredictorsLikelihood.isLinearNormal(design) || ResidualModel.isNeeded(design)) {
            return normal.orElse(centre);
        }
        RowLikelihoods rows = new RowLikelihoods(fit, design, centre.predictors);
        DrawnEffects start =
                normal.filter(drawn -> rows.isFinite(drawn.predictors)).orElse(centre);
        Map<Integer, LevelChains> chains = new TreeMap<>();
        for (int t = 0; t < predicted.size(); t++) {
            RandomTerm term = design.randomTerms().get(t);
            if (hasIndependentLevels(term)) {
                double[][] covariance = WholeFit.of(fit).randomEffects().get(t).covariance();
                chains.put(
                        t,
                        new LevelChains(
                                term,
                                covariance,
                                start.effects.get(t),
                                rows.at(centre.predictors, term.predictor()).curvatures()));
            }
        }
        int sweeps = Math.max(FEWEST_SWEEPS, Math.min(MOST_SWEEPS, ROWS_SWEPT / design.rowCount()));
        for (int sweep = 0; sweep < sweeps; sweep++) {
            Workers.checkInterrupt();
            rows.renewBaseline(start.predictors);
            for (LevelChains chain : chains.values()) {
                chain.step(sweep, rows, start.predictors, random);
            }
        }
        List<double[][]> drawn = new ArrayList<>(start.effects);
        chains.forEach((t, chain) -> drawn.set(t, chain.effects()));
        return at(fixed, design, drawn, chains.keySet());
    }

    static boolean hasIndependentLevels(RandomTerm term) {
        return term.relationship().isEmpty() && KernelCovariance.of(term).isEmpty();
    }

    /** Whether every term's effects are a draw. */
    boolean isComplete() {
        return drawnTerms.size() == effects.size();
    }

    /** The mean's predictor in each row. */
    double[] predictor() {
        return Objects.requireNonNull(predictors.get(Predictor.MEAN));
    }

    private static DrawnEffects at(double[] fixed, Design design, List<double[][]> effects, Set<Integer> drawnTerms) {
        double[] predictor = fixed.clone();
        for (int t = 0; t < effects.size(); t++) {
            if (design.randomTerms().get(t).predictor() == Predictor.MEAN) {
                FittedEffects.addEffects(predictor, design.randomTerms().get(t), effects.get(t));
            }
        }
        Map<Predictor, double[]> predictors = FittedEffects.further(design, effects);
        predictors.put(Predictor.MEAN, predictor);
        return new DrawnEffects(effects, predictors, drawnTerms, 0);
    }

    private static List<double[][]> shifted(List<double[][]> predicted, double[] errors) {
        List<double[][]> sums = predicted.stream().map(Vectors::copy).toList();
        int next = 0;
        for (double[][] term : sums) {
            for (double[] level : term) {
                for (int c = 0; c < level.length; c++) {
                    level[c] += errors[next++];
                }
            }
        }
        return sums;
    }
}
