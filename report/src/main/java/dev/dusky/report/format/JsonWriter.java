package dev.dusky.report.format;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.Predictor;
import dev.dusky.fit.Estimate;
import dev.dusky.fit.Fit;
import dev.dusky.fit.ParameterEstimate;
import dev.dusky.fit.ParameterKey;
import dev.dusky.fit.RandomEffects;
import dev.dusky.fit.ResidualCovariance;
import dev.dusky.fit.Warning;
import dev.dusky.formula.ResidualRecipe;
import dev.dusky.inference.Interval;
import dev.dusky.inference.Tests;
import dev.dusky.internal.designs.CovarianceMeaning;
import dev.dusky.internal.fits.WholeFit;
import dev.dusky.report.content.Catalogue;
import dev.dusky.report.content.Comparison;
import dev.dusky.report.content.FitResult;
import dev.dusky.report.content.IntervalSet;
import dev.dusky.report.content.ResultTable;
import dev.dusky.report.content.Wording;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writes results for programs. Numbers keep every digit, and one that is absent or not finite is null. */
public final class JsonWriter implements ResultWriter {
    /** Added fields leave it as it is. */
    private static final int FORMAT_VERSION = 1;

    private static final Pattern IDENTIFIER = Pattern.compile("0\\d+|\\d{16,}");

    private final PrintWriter out;

    private interface Fields {
        void write(JsonGenerator json) throws IOException;
    }

    public JsonWriter(PrintWriter out) {
        this.out = out;
    }

    @Override
    public void write(FitResult result) {
        document(json -> {
            fit(
                    json,
                    result.fit(),
                    result.intervals().map(IntervalSet::intervals).orElse(List.of()));
            if (result.intervals().isPresent()) {
                json.writeObjectFieldStart("intervals");
                json.writeStringField(
                        "method", Wording.of(result.intervals().get().kind(), '-'));
                json.writeNumberField("level", result.intervals().get().level());
                json.writeNumberField(
                        "failedReplicates", result.intervals().get().failedReplicates());
                rows(json, "rows", result.intervals().get().table());
                json.writeEndObject();
            }
        });
    }

    @Override
    public void write(Comparison comparison) {
        document(json -> {
            objects(json, "fits", comparison.fitted(), attempt -> inner -> {
                fit(inner, attempt.fit(), List.of());
                objects(
                        inner,
                        "populationMeans",
                        Comparison.cellMeans(attempt.fit()),
                        mean -> innermost -> estimate(innermost, mean));
                warnings(inner, "populationMeanNotes", Comparison.meanNotes(attempt.fit()));
                inner.writeNumberField("seconds", Comparison.seconds(attempt));
            });
            objects(json, "notRun", comparison.refused(), refused -> inner -> {
                inner.writeStringField("method", refused.method());
                inner.writeStringField("reason", refused.reason());
            });
        });
    }

    @Override
    public void write(Catalogue catalogue) {
        document(json -> {
            for (Map.Entry<String, List<Catalogue.Entry>> section :
                    catalogue.sections().entrySet()) {
                objects(json, section.getKey(), section.getValue(), entry -> inner -> provider(inner, entry));
            }
        });
    }

    @Override
    public void write(ResultTable table) {
        document(json -> rows(json, "rows", table.table()));
    }

    private static void rows(JsonGenerator json, String name, Table table) throws IOException {
        List<Column> columns = ResultTable.plain(table).columns();
        List<double[]> numbers = columns.stream()
                .map(column -> column.isNumeric() ? column.numbers() : new double[0])
                .toList();
        objects(json, name, IntStream.range(0, table.rowCount()).boxed().toList(), row -> inner -> {
            for (int j = 0; j < columns.size(); j++) {
                String cell = columns.get(j).cell(row);
                // An identifier such as 007 would be changed by being written as a number.
                if (cell != null
                        && (!columns.get(j).isNumeric()
                                || IDENTIFIER.matcher(cell).matches())) {
                    inner.writeStringField(columns.get(j).name(), cell);
                } else {
                    number(
                            inner,
                            columns.get(j).name(),
                            cell == null ? OptionalDouble.empty() : OptionalDouble.of(numbers.get(j)[row]));
                }
            }
        });
    }

    private static void provider(JsonGenerator json, Catalogue.Entry entry) throws IOException {
        json.writeStringField("name", entry.name());
        json.writeStringField("description", entry.description());
        if (!entry.links().isEmpty()) {
            strings(json, "links", entry.links());
        }
        objects(json, "options", entry.options(), option -> inner -> {
            inner.writeStringField("name", option.name());
            inner.writeStringField("default", option.defaultText());
            inner.writeStringField("description", option.description());
        });
    }

    private static void fit(JsonGenerator json, Fit fit, List<Interval> intervals) throws IOException {
        json.writeStringField("method", fit.method());
        json.writeStringField("family", fit.family());
        json.writeStringField("link", fit.link());
        json.writeStringField("formula", fit.formula());
        json.writeStringField("effects", fit.effectsDistribution().toString());
        strings(json, "notes", fit.notes());
        json.writeBooleanField("converged", fit.converged());
        json.writeNumberField("iterations", fit.iterations());
        json.writeNumberField("observations", fit.observations());
        json.writeNumberField("droppedRows", fit.droppedRows());
        if (fit.events().isPresent()) {
            json.writeNumberField("events", fit.events().getAsInt());
        }
        number(json, "logLikelihood", fit.logLikelihood());
        json.writeBooleanField("restricted", fit.isRestricted());
        number(json, "aic", fit.aic());
        number(json, "bic", fit.bic());
        json.writeStringField("scale", Wording.of(fit.scale(), '-'));
        // The further predictors' intervals come first.
        int first = WholeFit.of(fit).fixedEffects().size() - fit.fixedEffects().size();
        effects(json, fit, intervals.stream().skip(first).toList());
        json.writeObjectFieldStart("predictors");
        first = 0;
        for (Map.Entry<Predictor, Fit> part : WholeFit.parts(fit).entrySet()) {
            json.writeObjectFieldStart(part.getKey().label());
            json.writeStringField("formula", part.getValue().formula());
            json.writeStringField("link", part.getValue().link());
            effects(json, part.getValue(), intervals.stream().skip(first).toList());
            json.writeEndObject();
            first += part.getValue().fixedEffects().size();
        }
        json.writeEndObject();

        number(json, "dispersion", fit.dispersion());
        residual(json, fit);
        parameters(json, fit.parameters());
        strings(json, "tables", List.copyOf(fit.tables().keySet()));
        warnings(json, "warnings", fit.warnings());
    }

    private static void residual(JsonGenerator json, Fit fit) throws IOException {
        ResidualRecipe recipe = ResidualRecipe.of(fit.recipe()).orElse(null);
        if (recipe == null) {
            json.writeNullField("residual");
            return;
        }
        ResidualCovariance fitted = fit.capability(ResidualCovariance.class).orElseThrow();
        Map<ParameterKey, ParameterEstimate> estimates =
                fit.estimates().stream().collect(Collectors.toMap(ParameterEstimate::key, estimate -> estimate));
        json.writeObjectFieldStart("residual");
        json.writeStringField("formula", recipe.formula().toString());
        json.writeStringField("structure", recipe.formula().structure());
        json.writeStringField("group", recipe.formula().groupName());
        json.writeBooleanField("correlationOnly", recipe.correlationOnly());
        strings(json, "occasions", fitted.occasions());
        objects(json, "arms", IntStream.range(0, fitted.arms().size()).boxed().toList(), arm -> inner -> {
            inner.writeStringField("name", fitted.arms().get(arm));
            matrix(inner, "covariance", Optional.of(fitted.covariance(arm)).filter(matrix -> matrix.length > 0));
            objects(
                    inner,
                    "parameters",
                    recipe.numbers().stream()
                            .filter(number -> number.arm() == arm)
                            .toList(),
                    number -> innermost -> {
                        ParameterEstimate estimate = Objects.requireNonNull(estimates.get(number.key()));
                        estimate(
                                innermost, new Estimate(number.label(), estimate.estimate(), estimate.standardError()));
                    });
        });
        json.writeEndObject();
    }

    private static void warnings(JsonGenerator json, String name, List<Warning> warnings) throws IOException {
        objects(json, name, warnings, warning -> inner -> {
            inner.writeStringField("code", warning.code());
            inner.writeStringField("message", warning.message());
        });
    }

    private static void estimate(JsonGenerator json, Estimate estimate) throws IOException {
        json.writeStringField("name", estimate.name());
        json.writeNumberField("estimate", estimate.estimate());
        number(json, "standardError", estimate.standardError());
    }

    private static void randomEffects(JsonGenerator json, RandomEffects term, CovarianceMeaning meaning)
            throws IOException {
        json.writeStringField("group", term.group());
        json.writeStringField("structure", term.structure());
        json.writeStringField("scale", term.isOnMeanScale() ? "mean" : "link");
        strings(json, "terms", term.terms());
        matrix(json, "covariance", Optional.of(term.covariance()));
        json.writeStringField("covarianceMeaning", Wording.of(meaning, '-'));
        matrix(json, "covarianceStandardErrors", term.covarianceStandardErrors());
        objects(json, "parameters", term.parameters(), own -> inner -> estimate(inner, own));
        strings(json, "levels", term.levels());
        matrix(json, "predictions", Optional.of(term.predictions()));
        matrix(json, "conditionalStandardDeviations", Optional.of(term.conditionalStandardDeviations()));
    }

    private static void parameters(JsonGenerator json, Map<String, Double> parameters) throws IOException {
        json.writeObjectFieldStart("parameters");
        for (Map.Entry<String, Double> parameter : parameters.entrySet()) {
            number(json, parameter.getKey(), OptionalDouble.of(parameter.getValue()));
        }
        json.writeEndObject();
    }

    private static void number(JsonGenerator json, String name, OptionalDouble value) throws IOException {
        if (Double.isFinite(value.orElse(Double.NaN))) {
            json.writeNumberField(name, value.orElseThrow());
        } else {
            json.writeNullField(name);
        }
    }

    private static void strings(JsonGenerator json, String name, List<String> values) throws IOException {
        json.writeFieldName(name);
        json.writeArray(values.toArray(String[]::new), 0, values.size());
    }

    private static void matrix(JsonGenerator json, String name, Optional<double[][]> matrix) throws IOException {
        if (matrix.isEmpty()) {
            json.writeNullField(name);
            return;
        }
        json.writeArrayFieldStart(name);
        for (double[] row : matrix.get()) {
            json.writeArray(row, 0, row.length);
        }
        json.writeEndArray();
    }

    private static <T> void objects(JsonGenerator json, String name, List<T> items, Function<T, Fields> fields)
            throws IOException {
        json.writeArrayFieldStart(name);
        for (T item : items) {
            json.writeStartObject();
            fields.apply(item).write(json);
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    private void document(Fields fields) {
        try (JsonGenerator json = new JsonFactory().createGenerator(out)) {
            json.disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET)
                    .useDefaultPrettyPrinter()
                    .writeStartObject();
            json.writeNumberField("formatVersion", FORMAT_VERSION);
            json.writeStringField("version", Dusky.version());
            fields.write(json);
            json.writeEndObject();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        out.println();
    }

    /** One predictor's fixed and random effects. */
    private static void effects(JsonGenerator json, Fit fit, List<Interval> intervals) throws IOException {
        Table tests = Tests.coefficients(fit);
        objects(
                json,
                "fixedEffects",
                IntStream.range(0, tests.rowCount()).boxed().toList(),
                j -> inner -> {
                    estimate(inner, fit.fixedEffects().get(j));
                    for (String name : List.of("df", "statistic", "p")) {
                        number(inner, name, OptionalDouble.of(tests.column(name).numbers()[j]));
                    }
                    if (!intervals.isEmpty()) {
                        number(
                                inner,
                                "lower",
                                OptionalDouble.of(intervals.get(j).lower()));
                        number(
                                inner,
                                "upper",
                                OptionalDouble.of(intervals.get(j).upper()));
                    }
                });
        matrix(json, "fixedCovariance", fit.fixedCovariance());
        objects(
                json,
                "randomEffects",
                fit.randomEffects(),
                term -> inner ->
                        randomEffects(inner, term, CovarianceMeaning.of(fit.effectsDistribution(), term.group())));
    }
}
