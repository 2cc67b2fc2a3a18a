package dev.dusky.inference;

import dev.dusky.fit.Fit;
import dev.dusky.fit.RandomEffects;
import dev.dusky.formula.LearnedPlaces;
import dev.dusky.internal.fits.EffectsUncertainty;
import java.util.List;

/** The error in each row's predicted random part. The weights are those of the predictors in a sum. */
interface RowErrors {
    /** The variance, at known fixed effects, of a weighted sum of what a row's effects add to each predictor. */
    double variance(int row, double[] weights);

    /** How fast that sum falls as each fixed effect rises. */
    double[] slopes(int row, double[] weights);

    static RowErrors of(EffectsUncertainty uncertainty, Fit whole, List<PredictorRows> predictors, int rowCount) {
        return LearnedPlaces.all(whole.recipe()).stream().anyMatch(LearnedPlaces::hasKernel)
                ? new KrigingErrors(uncertainty, whole, predictors, rowCount)
                : new EffectErrors(uncertainty, whole, predictors, rowCount);
    }

    /** Where each term's effects start, and at last their number. */
    static int[] starts(Fit whole) {
        int[] starts = new int[whole.randomEffects().size() + 1];
        for (int t = 0; t + 1 < starts.length; t++) {
            RandomEffects term = whole.randomEffects().get(t);
            starts[t + 1] = starts[t] + term.levels().size() * term.terms().size();
        }
        return starts;
    }
}
