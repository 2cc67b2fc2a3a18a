package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.fit.RandomEffects;
import dev.dusky.formula.LearnedPlaces;
import dev.dusky.internal.designs.KernelCovariance;
import dev.dusky.internal.designs.Levels;
import dev.dusky.internal.designs.Places;
import dev.dusky.numerics.effects.KernelLevels;
import dev.dusky.numerics.effects.LevelCorrelation;
import dev.dusky.numerics.linear.Workers;
import dev.dusky.numerics.results.FittedEffects;
import java.util.Arrays;
import java.util.Collections;
import java.util.Optional;

/** Some rows of a term with a kernel. In a known group, each is a regression on the effects at the fitted places. */
final class Kriging {
    final KernelLevels levels;
    private final int[] groups;
    private final double[][] coordinates;

    Kriging(KernelLevels levels, LearnedPlaces learned, Column groupOfRows, Table rows) {
        this.levels = levels;
        Places places = levels.covariance.places();
        groups = Levels.match(groupOfRows, places.groups());
        coordinates = learned.coordinates(rows, places.extent().dimensions());
    }

    /** The levels of one of a whole fit's terms, at its estimates. */
    static KernelLevels fitted(Fit whole, int term) {
        KernelCovariance covariance =
                LearnedPlaces.all(whole.recipe()).get(term).covariance();
        KernelLevels levels = new KernelLevels(covariance, RowErrors.starts(whole)[term], Workers.SERIAL);
        double[] shape = FittedEffects.shape(whole, term);
        if (whole.randomEffects().get(term).levels().size()
                        != covariance.places().levelCount()
                || shape.length != covariance.kernel().parameters().size()
                || !levels.moveTo(shape)) {
            throw new InputException(
                    Code.NOT_APPLICABLE,
                    "The fit has no usable record of the kernel of "
                            + covariance.places().extent().label() + ".");
        }
        return levels;
    }

    /** The term as if each row of a known group had a level of its own. */
    PredictorRows.Term term(int index, String name, RandomEffects fitted) {
        Places places = levels.covariance.places();
        double[] effects = Arrays.stream(fitted.predictions())
                .mapToDouble(level -> level[0])
                .toArray();
        double[] inBasis = levels.correlation().toBasis(effects);
        double[][] covariance = fitted.covariance();
        int[] own = new int[groups.length];
        double[][] predictions = new double[groups.length][1];
        double[] innovations = new double[groups.length];
        for (int row = 0; row < own.length; row++) {
            if (groups[row] < 0 || coordinates[row].length == 0) {
                own[row] = -1;
            } else if (groups[row] >= places.groups().size()) {
                own[row] = own.length + groups[row];
            } else {
                own[row] = row;
                int found = places.find(groups[row], coordinates[row]);
                if (found >= 0) {
                    predictions[row][0] = effects[found];
                } else {
                    LevelCorrelation.Regression regression = regression(row);
                    predictions[row][0] = regression.at(inBasis);
                    innovations[row] = covariance[0][0] * regression.innovation();
                }
            }
        }
        double[][] ones = Collections.nCopies(own.length, new double[] {1}).toArray(double[][]::new);
        return new PredictorRows.Term(index, name, ones, own, covariance, predictions, innovations, Optional.of(this));
    }

    /** It is not kept, since a map of a field would hold its rows times the places. */
    LevelCorrelation.Regression regression(int row) {
        return levels.correlation().regress(groups[row], coordinates[row]);
    }

    /** The first level of a row's group. */
    int groupStart(int row) {
        return levels.covariance.places().starts()[groups[row]];
    }

    /**
     * An autoregression with a coefficient for each occasion, at any lags. At k steps past an end, the effect is rho^k
     * times that at the end, plus an innovation with the share 1 - rho^2k of the variance.
     */
    static PredictorRows.Term beyond(int index, String name, RandomEffects fitted, int[] levels, double[][] lags) {
        double[][] covariance = fitted.covariance();
        double rho = covariance[0][0] > 0 ? covariance[1][0] / covariance[0][0] : 0;
        double[][] values = new double[lags.length][covariance.length];
        double[] innovations = new double[lags.length];
        for (int row = 0; row < lags.length; row++) {
            if (lags[row].length == 0) {
                values[row][0] = Double.NaN;
                continue;
            }
            int nearest = (int) Math.max(0, Math.min(covariance.length - 1, lags[row][0]));
            double share = levels[row] < fitted.levels().size() ? Math.pow(rho, Math.abs(lags[row][0] - nearest)) : 1;
            values[row][nearest] = share;
            innovations[row] = covariance[0][0] * Math.max(0, 1 - share * share);
        }
        return new PredictorRows.Term(
                index, name, values, levels, covariance, fitted.predictions(), innovations, Optional.empty());
    }
}
