package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.Recipe;
import dev.dusky.fit.Estimate;
import dev.dusky.fit.Fit;
import dev.dusky.fit.RandomEffects;
import dev.dusky.fit.Warning;
import dev.dusky.internal.EffectsUncertainty;
import dev.dusky.internal.Levels;
import dev.dusky.internal.Vectors;
import dev.dusky.numerics.linear.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Computes {@link Predictions}. */
final class RowPredictor {
    private final Fit fit;
    private final Averaging averaging;
    private final Scale scale;
    private final MeanFunction function;
    private final DeltaMethod delta;
    private final int rowCount;
    private final double[][] fixedRows;
    private final double[] offset;
    private final List<Term> terms = new ArrayList<>();
    private final List<Warning> notes = new ArrayList<>();

    /** A term's values and levels in each row; a level past the fitted ones is averaged over, and -1 is missing. */
    record Term(double[][] values, int[] levels, double[][] covariance, double[][] predictions) {
        boolean isKnown(int row) {
            return levels[row] >= 0 && levels[row] < predictions.length;
        }
    }

    RowPredictor(Fit fit, Table table, Averaging averaging, Scale scale) {
        this.fit = fit;
        this.averaging = averaging;
        this.scale = scale;
        function = new MeanFunction(fit, averaging, scale);
        delta = new DeltaMethod(fit);
        rowCount = table.rowCount();
        Recipe.Rows rows = fit.recipe().encode(table);
        double[][] columns = rows.fixedColumns();
        fixedRows = columns.length == 0 ? new double[rowCount][0] : Matrices.transpose(columns);
        offset = rows.offset();
        note(
                "inestimable",
                rows.inestimable().cardinality(),
                "depend on a fixed effect that could not be estimated, which is taken as zero");
        for (int t = 0;
                t
                        < (averaging != Averaging.ZERO && function.usesEffects()
                                ? fit.randomEffects().size()
                                : 0);
                t++) {
            RandomEffects fitted = fit.randomEffects().get(t);
            int[] levels = averaging == Averaging.CONDITIONAL
                    ? Levels.match(rows.levels(t), fitted.levels())
                    : IntStream.range(0, rowCount).map(row -> Integer.MAX_VALUE).toArray();
            double[][] values = rows.randomColumns(t);
            if (values.length != fitted.terms().size()) {
                throw new InputException("The saved fit is damaged: its formula does not match its random terms.");
            }
            terms.add(new Term(Matrices.transpose(values), levels, fitted.covariance(), fitted.predictions()));
            int[] unseen = Arrays.stream(levels)
                    .filter(level -> averaging == Averaging.CONDITIONAL
                            && level >= fitted.levels().size())
                    .toArray();
            note(
                    "new-groups",
                    unseen.length,
                    "belong to levels of '" + fitted.group() + "' that were not fitted ("
                            + Arrays.stream(unseen).distinct().count() + " in all), which are predicted as new draws");
        }
    }

    Predictions predict() {
        boolean conditional = averaging == Averaging.CONDITIONAL && !terms.isEmpty();
        Optional<EffectErrors> effectErrors = conditional
                ? fit.capability(EffectsUncertainty.Source.class)
                        .flatMap(source -> source.of(fit))
                        .map(uncertainty -> new EffectErrors(uncertainty, terms, rowCount))
                : Optional.empty();
        if (conditional && effectErrors.isEmpty()) {
            notes.add(new Warning(
                    "no-standard-errors",
                    "This fit gives no standard errors for predictions that are conditional on a group."));
        }
        List<String> categories = scale == Scale.RESPONSE ? categories() : List.of();
        double[][] results = new double[2 + categories.size()][rowCount];
        double[] coefficients = function.coefficients();
        for (int row = 0; row < rowCount; row++) {
            double predictor = offset[row] + Vectors.dot(fixedRows[row], coefficients);
            MeanFunction.Spread spread = MeanFunction.Spread.NONE;
            for (Term term : terms) {
                predictor += term.levels[row] < 0
                        ? Double.NaN
                        : term.isKnown(row) ? Vectors.dot(term.values[row], term.predictions[term.levels[row]]) : 0;
                spread = term.isKnown(row) ? spread : spread.plus(term.covariance, term.values[row]);
            }
            predictor = Double.isFinite(predictor + spread.variance()) ? predictor : Double.NaN;
            MeanFunction.Value value =
                    function.at(predictor, conditional && scale == Scale.LINK ? MeanFunction.Spread.NONE : spread);
            results[0][row] = value.mean();
            results[1][row] = conditional && effectErrors.isEmpty()
                    ? Double.NaN
                    : Math.sqrt(variance(row, value, spread, effectErrors));
            double[] probabilities = categories.isEmpty() ? new double[0] : function.probabilities(predictor, spread);
            for (int k = 0; k < probabilities.length; k++) {
                results[2 + k][row] = probabilities[k];
            }
        }
        note(
                "no-prediction",
                Arrays.stream(results[0]).filter(Double::isNaN).count(),
                "have no prediction, for a missing value or a mean outside the link's range");
        List<String> names = Stream.concat(
                        Stream.of("prediction", "standardError"),
                        categories.stream().map(category -> "probability " + category))
                .toList();
        return new Predictions(
                Table.of(IntStream.range(0, names.size())
                        .mapToObj(j -> Column.numeric(names.get(j), results[j]))
                        .toList()),
                List.copyOf(notes));
    }

    private double variance(
            int row, MeanFunction.Value value, MeanFunction.Spread spread, Optional<EffectErrors> effectErrors) {
        double[] gradient = delta.zero();
        delta.addFixed(gradient, 1, value, fixedRows[row]);
        if (effectErrors.isPresent()) {
            Vectors.add(
                    gradient,
                    -value.inPredictor(),
                    effectErrors.get().slopes(row),
                    fit.fixedEffects().size());
            return delta.covariance(gradient)[0][0]
                    + value.inPredictor()
                            * value.inPredictor()
                            * (effectErrors.get().variance(row) + spread.variance());
        }
        for (int t = 0; t < terms.size(); t++) {
            delta.addVariance(gradient, value.inVariance(), t, terms.get(t).values[row]);
        }
        return Double.isNaN(value.mean()) ? Double.NaN : delta.covariance(gradient)[0][0];
    }

    /** Read from the thresholds' names, each of which is two categories with a bar between. */
    private List<String> categories() {
        List<String> thresholds = fit.fixedEffects().stream()
                .limit(function.thresholdCount)
                .map(Estimate::name)
                .toList();
        return thresholds.isEmpty()
                ? List.of()
                : Stream.concat(
                                thresholds.stream().map(name -> name.substring(0, Math.max(0, name.indexOf('|')))),
                                Stream.of(thresholds.get(thresholds.size() - 1))
                                        .map(name -> name.substring(name.indexOf('|') + 1)))
                        .toList();
    }

    private void note(String code, long count, String predicate) {
        if (count > 0) {
            notes.add(new Warning(code, count + " of " + rowCount + " rows " + predicate + "."));
        }
    }
}
