package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.Recipe;
import dev.dusky.fit.Fit;
import dev.dusky.fit.RandomEffects;
import dev.dusky.fit.Warning;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.designs.Levels;
import dev.dusky.internal.fits.EffectsUncertainty;
import dev.dusky.numerics.linear.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Computes {@link Predictions}. */
final class RowPredictor {
    private final Fit fit;
    private final Scale scale;
    private final MeanFunction function;
    private final DeltaMethod delta;
    private final int rowCount;
    private final double[][] fixedRows;
    private final double[] offset;
    private final double[] coefficients;
    private final BitSet inestimable;
    private final boolean conditional;
    private final Optional<EffectErrors> effectErrors;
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
        this.scale = scale;
        function = new MeanFunction(fit, averaging, scale);
        delta = new DeltaMethod(fit);
        rowCount = table.rowCount();
        Recipe.Rows rows = fit.recipe().encode(table);
        double[][] columns = rows.fixedColumns();
        fixedRows = columns.length == 0 ? new double[rowCount][0] : Matrices.transpose(columns);
        offset = rows.offset();
        coefficients = function.coefficients();
        inestimable = rows.inestimable();
        note(
                "inestimable",
                inestimable.cardinality(),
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
                throw new InputException(
                        Code.FILE, "The saved fit is damaged: its formula does not match its random terms.");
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
        conditional = averaging == Averaging.CONDITIONAL && !terms.isEmpty();
        effectErrors = conditional
                ? fit.capability(EffectsUncertainty.Source.class)
                        .flatMap(source -> source.of(fit))
                        .map(uncertainty -> new EffectErrors(uncertainty, terms, table.rowCount()))
                : Optional.empty();
    }

    /** Predicts, with limits if the normal quantile for them is given. */
    Predictions predict(OptionalDouble quantile) {
        List<String> categories = scale == Scale.RESPONSE ? fit.categories() : List.of();
        List<String> names = Stream.of(
                        Stream.of("prediction", "standardError"),
                        categories.stream().map(category -> "probability " + category),
                        Stream.of("lower", "upper").filter(name -> quantile.isPresent()))
                .flatMap(part -> part)
                .toList();
        double[][] results = new double[names.size()][rowCount];
        List<Optional<Absence>> reasons = new ArrayList<>();
        Map<Absence, Integer> counts = new EnumMap<>(Absence.class);
        boolean overreaches = false;
        for (int row = 0; row < rowCount; row++) {
            double predictor = predictor(row);
            MeanFunction.Spread spread = spread(row);
            MeanFunction.Spread averaged = conditional && scale == Scale.LINK ? MeanFunction.Spread.NONE : spread;
            MeanFunction.Value value = function.at(predictor, averaged);
            double error = error(row, value, spread);
            results[0][row] = value.mean();
            results[1][row] = error;
            double[] probabilities = categories.isEmpty() ? new double[0] : function.probabilities(predictor, spread);
            for (int k = 0; k < probabilities.length; k++) {
                results[2 + k][row] = probabilities[k];
            }
            if (quantile.isPresent()) {
                Limits limits = Double.isNaN(error) || inestimable.get(row)
                        ? Limits.NONE
                        : limits(row, predictor, spread).of(value.mean(), error, quantile.getAsDouble());
                results[names.size() - 2][row] = limits.lower();
                results[names.size() - 1][row] = limits.upper();
            }
            Optional<Absence> reason = value.absence().or(() -> Absence.ofError(value.mean(), error));
            reason.ifPresent(absence -> counts.merge(absence, 1, Integer::sum));
            reasons.add(inestimable.get(row) && value.absence().isEmpty() ? Optional.of(Absence.INESTIMABLE) : reason);
            overreaches = overreaches || (value.absence().isEmpty() && function.overreaches(predictor, averaged));
        }
        counts.forEach(this::note);
        if (overreaches) {
            notes.add(Population.OVERREACH);
        }
        Table table = Table.of(IntStream.range(0, names.size())
                .mapToObj(j -> Column.numeric(names.get(j), results[j]))
                .toList());
        return new Predictions(Absence.annotate(table, reasons), List.copyOf(notes));
    }

    /** With the effects of the groups that are known; NaN if a value is missing or infinite. */
    private double predictor(int row) {
        double predictor = offset[row] + Vectors.dot(fixedRows[row], coefficients);
        for (Term term : terms) {
            predictor += term.levels[row] < 0
                    ? Double.NaN
                    : term.isKnown(row) ? Vectors.dot(term.values[row], term.predictions[term.levels[row]]) : 0;
        }
        return Double.isFinite(predictor + spread(row).variance()) ? predictor : Double.NaN;
    }

    private MeanFunction.Spread spread(int row) {
        MeanFunction.Spread spread = MeanFunction.Spread.NONE;
        for (Term term : terms) {
            spread = term.isKnown(row) ? spread : spread.plus(term.covariance, term.values[row]);
        }
        return spread;
    }

    private Limits.Rule limits(int row, double predictor, MeanFunction.Spread spread) {
        return function.limits(predictor, value -> error(row, value, spread));
    }

    private double error(int row, MeanFunction.Value value, MeanFunction.Spread spread) {
        if (value.absence().isPresent() || (conditional && effectErrors.isEmpty())) {
            return Double.NaN;
        }
        double[] gradient = delta.zero();
        delta.addFixed(gradient, 1, value, fixedRows[row]);
        if (effectErrors.isPresent()) {
            Vectors.add(
                    gradient,
                    -value.inPredictor(),
                    effectErrors.get().slopes(row),
                    fit.fixedEffects().size());
            return Math.sqrt(delta.variance(gradient)
                    + value.inPredictor()
                            * value.inPredictor()
                            * (effectErrors.get().variance(row) + spread.variance()));
        }
        for (int t = 0; t < terms.size(); t++) {
            delta.addVariance(gradient, value.inVariance(), t, terms.get(t).values[row]);
        }
        return delta.error(gradient);
    }

    private void note(Absence reason, int count) {
        String rows = count + " of " + rowCount + " rows have no ";
        if (reason != Absence.NO_STANDARD_ERROR) {
            notes.add(new Warning("no-prediction", rows + "prediction. " + reason.explanation));
        } else if (conditional && effectErrors.isEmpty()) {
            notes.add(new Warning(
                    reason.code, "This fit gives no standard errors for predictions that are conditional on a group."));
        } else {
            notes.add(new Warning(reason.code, rows + "standard error. " + reason.explanation));
        }
    }

    private void note(String code, long count, String predicate) {
        if (count > 0) {
            notes.add(new Warning(code, count + " of " + rowCount + " rows " + predicate + "."));
        }
    }
}
