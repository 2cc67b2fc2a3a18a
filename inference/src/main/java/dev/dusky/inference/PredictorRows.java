package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Table;
import dev.dusky.design.Recipe;
import dev.dusky.fit.RandomEffects;
import dev.dusky.inference.MeanFunction.Spread;
import dev.dusky.inference.MeanFunction.Value;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.designs.Levels;
import dev.dusky.numerics.linear.Matrices;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Some rows in the terms of one predictor. */
final class PredictorRows {
    final Estimand.Part part;
    final double[][] fixedRows;
    final List<Term> terms = new ArrayList<>();
    private final double[] offset;
    private final double[] coefficients;

    /**
     * A term's values and levels in each row; a level past the fitted ones is averaged over, and -1 is missing.
     *
     * @param index its place among the whole fit's terms
     */
    record Term(
            int index, String group, double[][] values, int[] levels, double[][] covariance, double[][] predictions) {
        boolean isKnown(int row) {
            return levels[row] >= 0 && levels[row] < predictions.length;
        }
    }

    PredictorRows(Estimand.Part part, Table table, Averaging averaging) {
        this.part = part;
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
            int[] levels = averaging == Averaging.CONDITIONAL
                    ? Levels.match(rows.levels(t), fitted.levels())
                    : IntStream.range(0, table.rowCount())
                            .map(row -> Integer.MAX_VALUE)
                            .toArray();
            double[][] values = rows.randomColumns(t);
            if (values.length != fitted.terms().size()) {
                throw new InputException(
                        Code.FILE, "The saved fit is damaged: its formula does not match its random terms.");
            }
            terms.add(new Term(
                    part.firstTerm() + t,
                    part.predictor().qualify(fitted.group()),
                    Matrices.transpose(values),
                    levels,
                    fitted.covariance(),
                    fitted.predictions()));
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

    /** What the other groups' effects add. */
    Spread spread(int row) {
        Spread spread = Spread.NONE;
        for (Term term : terms) {
            spread = term.isKnown(row) ? spread : spread.plus(term.covariance, term.values[row]);
        }
        return spread;
    }

    /** Adds a multiple of a value's derivatives in this predictor's fixed effects, at one row. */
    void addFixed(double[] gradient, double weight, Value value, int row) {
        Vectors.add(gradient, weight, value.inThresholds(), value.inThresholds().length);
        for (int j = 0; j < coefficients.length; j++) {
            gradient[part.firstFixed() + j] += weight * value.inPredictor() * fixedRows[row][j];
        }
    }

    /** The same in its terms' covariances. */
    void addVariances(DeltaMethod delta, double[] gradient, double weight, Value value, int row) {
        terms.forEach(term -> delta.addVariance(gradient, weight * value.inVariance(), term.index, term.values[row]));
    }
}
