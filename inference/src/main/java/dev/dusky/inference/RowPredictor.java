package dev.dusky.inference;

import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.Predictor;
import dev.dusky.fit.Fit;
import dev.dusky.fit.Warning;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.fits.EffectsUncertainty;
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
    private final Estimand estimand;
    private final MeanFunction function;
    private final DeltaMethod delta;
    private final int rowCount;
    private final List<PredictorRows> predictors;
    private final BitSet inestimable = new BitSet();
    private final boolean conditional;
    private final Optional<RowErrors> effectErrors;
    private final ResidualKriging residuals;
    private final List<Warning> notes = new ArrayList<>();

    RowPredictor(Fit fit, Table table, PredictionType type, Averaging averaging, Scale scale) {
        this.fit = fit;
        this.scale = scale;
        estimand = new Estimand(fit, type, averaging, scale);
        estimand.note(type).ifPresent(notes::add);
        function = estimand.function();
        delta = new DeltaMethod(fit);
        rowCount = table.rowCount();
        predictors = estimand.parts.stream()
                .map(part -> new PredictorRows(estimand.whole, part, table, averaging))
                .toList();
        estimand.parts.forEach(
                part -> inestimable.or(part.fit().recipe().encode(table).inestimable()));
        note(
                "inestimable",
                inestimable.cardinality(),
                "depend on a fixed effect that could not be estimated, which is taken as zero");
        List<PredictorRows.Term> terms =
                predictors.stream().flatMap(rows -> rows.terms.stream()).toList();
        conditional = averaging == Averaging.CONDITIONAL && !terms.isEmpty();
        for (PredictorRows.Term term : terms) {
            int[] unseen = Arrays.stream(term.levels())
                    .filter(level -> conditional && level >= term.predictions().length)
                    .toArray();
            note(
                    "new-groups",
                    unseen.length,
                    "belong to levels of '" + term.group() + "' that were not fitted ("
                            + Arrays.stream(unseen).distinct().count() + " in all), which are predicted as new draws");
        }
        residuals = new ResidualKriging(
                estimand.whole,
                table,
                predictors.stream()
                        .filter(rows -> averaging == Averaging.CONDITIONAL && rows.part.predictor() == Predictor.MEAN)
                        .findFirst());
        notes.addAll(residuals.notes);
        effectErrors = conditional
                ? fit.capability(EffectsUncertainty.Source.class)
                        .flatMap(source -> source.of(fit))
                        .map(uncertainty -> RowErrors.of(uncertainty, estimand.whole, predictors, rowCount))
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
            int at = row;
            double[] linear =
                    predictors.stream().mapToDouble(rows -> rows.predictor(at)).toArray();
            List<Spread> spreads =
                    predictors.stream().map(rows -> rows.spread(at)).toList();
            double predictor = linear[0];
            List<Spread> averaged = conditional && scale == Scale.LINK ? List.of(Spread.NONE) : spreads;
            Estimand.Result value = estimand.at(linear, averaged);
            double error = error(row, value, spreads);
            results[0][row] = value.mean();
            results[1][row] = error;
            double[] probabilities =
                    categories.isEmpty() ? new double[0] : function.probabilities(predictor, spreads.get(0));
            for (int k = 0; k < probabilities.length; k++) {
                results[2 + k][row] = probabilities[k];
            }
            if (quantile.isPresent()) {
                Limits limits = Double.isNaN(error) || inestimable.get(row)
                        ? Limits.NONE
                        : estimand.limits(predictor, other -> error(at, other, spreads))
                                .of(value.mean(), error, quantile.getAsDouble());
                results[names.size() - 2][row] = limits.lower();
                results[names.size() - 1][row] = limits.upper();
            }
            Optional<Absence> reason = value.absence().or(() -> Absence.ofError(value.mean(), error));
            reason.ifPresent(absence -> counts.merge(absence, 1, Integer::sum));
            reasons.add(inestimable.get(row) && value.absence().isEmpty() ? Optional.of(Absence.INESTIMABLE) : reason);
            overreaches =
                    overreaches || (value.absence().isEmpty() && function.overreaches(predictor, averaged.get(0)));
        }
        counts.forEach(this::note);
        if (overreaches) {
            notes.add(Population.OVERREACH);
        }
        Table table = Table.of(Stream.concat(
                        IntStream.range(0, names.size()).mapToObj(j -> Column.numeric(names.get(j), results[j])),
                        residuals.marks(fit))
                .toList());
        return new Predictions(Absence.annotate(table, reasons), List.copyOf(notes));
    }

    private double error(int row, Estimand.Result value, List<Spread> spreads) {
        if (value.absence().isPresent() || (conditional && effectErrors.isEmpty())) {
            return Double.NaN;
        }
        double[] gradient = delta.zero();
        double[] slopes = value.inParts().stream()
                .mapToDouble(MeanFunction.Value::inPredictor)
                .toArray();
        double ofNewGroups = 0;
        for (int k = 0; k < slopes.length; k++) {
            predictors.get(k).addFixed(gradient, 1, value.inParts().get(k), row);
            if (effectErrors.isEmpty()) {
                predictors
                        .get(k)
                        .addVariances(delta, gradient, 1, value.inParts().get(k), row);
            }
            ofNewGroups += slopes[k] * slopes[k] * spreads.get(k).variance();
        }
        delta.addFamily(gradient, 1, value.inFamily());
        if (effectErrors.isEmpty()) {
            return Math.sqrt(Math.max(0, delta.variance(gradient)) + residuals.innovations[row]);
        }
        Vectors.add(
                gradient,
                -1,
                effectErrors.get().slopes(row, slopes),
                estimand.whole.fixedEffects().size());
        return Math.sqrt(delta.variance(gradient)
                + effectErrors.get().variance(row, slopes)
                + ofNewGroups
                + residuals.innovations[row]);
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
