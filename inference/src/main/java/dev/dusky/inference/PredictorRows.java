package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Table;
import dev.dusky.design.Recipe;
import dev.dusky.fit.Fit;
import dev.dusky.fit.RandomEffects;
import dev.dusky.formula.LearnedPlaces;
import dev.dusky.inference.MeanFunction.Value;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.designs.Levels;
import dev.dusky.numerics.linear.Matrices;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Some rows in the terms of one predictor. */
final class PredictorRows {
    final Estimand.Part part;
    final double[][] fixedRows;
    final List<Term> terms = new ArrayList<>();
    final double[] offset;
    private final double[] coefficients;
    private final List<SharedDraw> draws;

    /**
     * A term's values and levels in each row; a level past the fitted ones is averaged over, and -1 is missing.
     *
     * @param index its place among the whole fit's terms
     * @param innovations for each row, the variance that a new time or place adds in a known group
     */
    record Term(
            int index,
            String group,
            double[][] values,
            int[] levels,
            double[][] covariance,
            double[][] predictions,
            double[] innovations,
            Optional<Kriging> kriging) {
        boolean isKnown(int row) {
            return levels[row] >= 0 && levels[row] < predictions.length;
        }
    }

    PredictorRows(Fit whole, Estimand.Part part, Table table, Averaging averaging) {
        this.part = part;
        draws = SharedDraw.of(part.fit());
        Recipe.Rows rows = part.fit().recipe().encode(table);
        double[][] columns = rows.fixedColumns();
        fixedRows = columns.length == 0 ? new double[table.rowCount()][0] : Matrices.transpose(columns);
        offset = rows.offset();
        coefficients = part.function().coefficients();
        for (int t = 0;
                averaging != Averaging.ZERO
                        && part.function().usesEffects()
                        && t < part.fit().randomEffects().size();
                t++) {
            RandomEffects fitted = part.fit().randomEffects().get(t);
            int index = part.firstTerm() + t;
            String name = part.predictor().qualify(fitted.group());
            LearnedPlaces places = new LearnedPlaces(part.fit().recipe(), t);
            if (places.hasKernel() && averaging == Averaging.CONDITIONAL) {
                terms.add(new Kriging(Kriging.fitted(whole, index), places, rows.levels(t), table)
                        .term(index, name, fitted));
                continue;
            }
            int[] levels = averaging == Averaging.CONDITIONAL
                    ? Levels.match(rows.levels(t), fitted.levels())
                    : IntStream.range(0, table.rowCount())
                            .map(row -> Integer.MAX_VALUE)
                            .toArray();
            Optional<double[][]> lags = places.hasKernel() ? Optional.empty() : places.lagsBeyond(table);
            if (lags.isPresent()) {
                terms.add(Kriging.beyond(index, name, fitted, levels, lags.get()));
                continue;
            }
            double[][] values = rows.randomColumns(t);
            if (values.length != fitted.terms().size()) {
                throw new InputException(
                        Code.FILE, "The saved fit is damaged: its formula does not match its random terms.");
            }
            terms.add(new Term(
                    index,
                    name,
                    Matrices.transpose(values),
                    levels,
                    fitted.covariance(),
                    fitted.predictions(),
                    new double[levels.length],
                    Optional.empty()));
        }
    }

    /** With the effects of the groups that are known; NaN if a value is missing or infinite. */
    double predictor(int row) {
        double predictor = offset[row] + Vectors.dot(fixedRows[row], coefficients);
        for (Term term : terms) {
            predictor += term.levels[row] < 0
                    ? Double.NaN
                    : term.isKnown(row) ? Vectors.dot(term.values[row], term.predictions[term.levels[row]]) : 0;
        }
        return Double.isFinite(predictor + spread(row).variance()) ? predictor : Double.NaN;
    }

    /** What the other groups' effects add, and what the known ones leave open at a new time or place. */
    Spread spread(int row) {
        // The last is that of the normal terms.
        double[] variances = new double[draws.size() + 1];
        double[] loadings = new double[draws.size()];
        for (Term term : terms) {
            int d = drawOf(term);
            double[] z = term.values[row];
            if (term.isKnown(row)) {
                variances[d] += term.innovations[row];
                continue;
            }
            variances[d] += Math.max(0, Vectors.dot(z, Matrices.multiply(term.covariance, z)));
            if (d < draws.size()) {
                loadings[d] += draws.get(d).loading(term.index - part.firstTerm(), z);
            }
        }
        List<Spread.Part> parts = new ArrayList<>();
        for (int d = 0; d < draws.size(); d++) {
            parts.add(new Spread.Part(draws.get(d), variances[d], loadings[d]));
        }
        return new Spread(variances[draws.size()], parts);
    }

    /** The place of the draw that a term shares; past the last if its effects are normal. */
    private int drawOf(Term term) {
        int d = 0;
        while (d < draws.size() && !draws.get(d).covers(term.index - part.firstTerm())) {
            d++;
        }
        return d;
    }

    /** Adds a multiple of a value's derivatives in this predictor's fixed effects, at one row. */
    void addFixed(double[] gradient, double weight, Value value, int row) {
        Vectors.add(gradient, weight, value.inThresholds(), value.inThresholds().length);
        for (int j = 0; j < coefficients.length; j++) {
            gradient[part.firstFixed() + j] += weight * value.inPredictor() * fixedRows[row][j];
        }
    }

    /** The same in its terms' covariances, and in the numbers of their distribution. */
    void addVariances(DeltaMethod delta, double[] gradient, double weight, Value value, int row) {
        Spread.Slopes slopes = value.inSpread().times(weight);
        for (Term term : terms) {
            int d = drawOf(term);
            double slope = d < slopes.inVariances().length ? slopes.inVariances()[d] : slopes.inNormal();
            delta.addVariance(gradient, slope, term.index, term.values[row]);
        }
        for (int d = 0; d < slopes.inNumbers().length; d++) {
            if (draws.get(d).parameter() >= 0) {
                delta.addEffectsNumber(
                        gradient, slopes.inNumbers()[d], draws.get(d).parameter());
            }
        }
    }
}
