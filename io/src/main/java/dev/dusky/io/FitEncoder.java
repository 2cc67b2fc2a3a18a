package dev.dusky.io;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.dusky.data.Column;
import dev.dusky.data.Contrasts;
import dev.dusky.data.Table;
import dev.dusky.design.Recipe;
import dev.dusky.fit.Estimate;
import dev.dusky.fit.Fit;
import dev.dusky.fit.ParameterKey;
import dev.dusky.fit.PosteriorDraws;
import dev.dusky.fit.Provenance;
import dev.dusky.fit.RandomEffects;
import dev.dusky.fit.RawParameters;
import dev.dusky.formula.Learned;
import dev.dusky.formula.LearnedRecipe;
import dev.dusky.internal.fits.EffectsUncertainty;
import dev.dusky.internal.fits.InnerCovariance;
import dev.dusky.internal.fits.InputHashes;
import dev.dusky.internal.fits.WholeFit;
import dev.dusky.internal.predictors.PredictorModel;
import dev.dusky.internal.providers.Registry;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Writes a fit in the current format. A number that is not finite is written as text. */
final class FitEncoder {
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

    private FitEncoder() {}

    static ObjectNode encode(Fit shown) {
        Fit fit = WholeFit.of(shown);
        Provenance provenance = fit.provenance();
        ObjectNode node = NODES.objectNode()
                .put("duskyVersion", provenance.version())
                .put("formula", fit.formula())
                .put("family", fit.family())
                .put("pluginFamily", !Registry.isBuiltIn(fit.recipe().model()))
                .put("link", fit.link())
                .put("effects", fit.effectsDistribution().toString())
                .put("method", fit.method())
                .put("seed", Long.toString(provenance.seed()))
                .put("dataHash", provenance.dataHash())
                .put("responseHash", provenance.responseHash())
                .put("observations", fit.observations())
                .put("droppedRows", fit.droppedRows())
                .put("parameterCount", fit.parameterCount())
                .put("converged", fit.converged())
                .put("iterations", fit.iterations())
                .put("scale", fit.scale().name())
                .put("restricted", fit.isRestricted());
        fit.events().ifPresent(count -> node.put("events", count));
        node.set("options", object(provenance.options(), NODES::textNode));
        fit.logLikelihood().ifPresent(value -> node.set("logLikelihood", number(value)));
        fit.dispersion().ifPresent(value -> node.set("dispersion", number(value)));
        fit.dispersionStandardError().ifPresent(value -> node.set("dispersionStandardError", number(value)));
        node.set("fixedEffects", array(fit.fixedEffects(), FitEncoder::estimate));
        fit.fixedCovariance().ifPresent(covariance -> node.set("fixedCovariance", matrix(covariance)));
        fit.jointCovariance().ifPresent(covariance -> node.set("jointCovariance", matrix(covariance)));
        node.set("randomEffects", array(fit.randomEffects(), FitEncoder::term));
        node.set("parameters", object(fit.parameters(), FitEncoder::number));
        node.set(
                "warnings",
                array(
                        fit.warnings(),
                        warning ->
                                NODES.objectNode().put("code", warning.code()).put("message", warning.message())));
        node.set("notes", texts(fit.notes()));
        node.set("tables", object(fit.tables(), FitEncoder::table));
        node.set("categories", texts(fit.categories()));
        node.set(
                "familyParameters",
                texts(fit.estimates().stream()
                        .filter(estimate -> estimate.key().kind() == ParameterKey.Kind.FAMILY)
                        .map(estimate -> estimate.parameter().label())
                        .toList()));
        fit.rawParameters().ifPresent(raw -> node.set("rawParameters", raw(raw)));
        fit.capability(InnerCovariance.class)
                .ifPresent(inner -> node.set(
                        "innerCovariance",
                        NODES.objectNode()
                                .<ObjectNode>set("toReported", matrix(inner.toReported()))
                                .set("covariance", matrix(inner.covariance()))));
        fit.capability(PosteriorDraws.class).ifPresent(draws -> node.set("posteriorDraws", draws(draws, fit.tables())));
        InputHashes.of(fit)
                .ifPresent(hashes -> node.set(
                        "inputHashes",
                        NODES.objectNode()
                                .<ObjectNode>set("columns", object(hashes.columns(), NODES::textNode))
                                .set("relationships", object(hashes.relationships(), NODES::textNode))));
        node.set("learned", learned(LearnedRecipe.learned(fit.recipe())));
        ResidualCodec.write(fit, node);
        node.set("predictors", array(List.copyOf(fit.recipe().predictors().values()), FitEncoder::predictor));
        fit.capability(EffectsUncertainty.Source.class)
                .flatMap(source -> source.of(fit))
                .ifPresent(uncertainty -> node.set("effectsUncertainty", uncertainty(uncertainty)));
        return node;
    }

    private static JsonNode raw(RawParameters raw) {
        ObjectNode node = NODES.objectNode();
        node.set("keys", array(raw.keys(), FitEncoder::key));
        node.set("values", vector(raw.values()));
        raw.covariance().ifPresent(covariance -> node.set("covariance", matrix(covariance)));
        return node;
    }

    /** Draws that are among the tables already are not written twice. */
    private static JsonNode draws(PosteriorDraws draws, Map<String, Table> tables) {
        ObjectNode node = NODES.objectNode().set("keys", array(draws.keys(), FitEncoder::key));
        return tables.keySet().stream()
                .filter(name -> draws.table().equals(tables.get(name)))
                .findFirst()
                .map(name -> node.put("tableName", name))
                .orElseGet(() -> node.set("table", table(draws.table())));
    }

    static JsonNode key(ParameterKey key) {
        return NODES.objectNode()
                .put("kind", key.kind().name())
                .put("predictor", key.predictor())
                .put("term", key.term())
                .put("index", key.index())
                .put("otherIndex", key.otherIndex());
    }

    static JsonNode table(Table table) {
        return array(table.columnNames(), name -> column(table.column(name)));
    }

    static JsonNode estimate(Estimate estimate) {
        ObjectNode node = NODES.objectNode().put("name", estimate.name()).set("estimate", number(estimate.estimate()));
        estimate.standardError().ifPresent(error -> node.set("standardError", number(error)));
        return node;
    }

    private static JsonNode term(RandomEffects term) {
        ObjectNode node = NODES.objectNode()
                .put("group", term.group())
                .put("structure", term.structure())
                .put("onMeanScale", term.isOnMeanScale());
        node.set("terms", texts(term.terms()));
        node.set("levels", texts(term.levels()));
        node.set("rowCounts", integers(term.rowCounts()));
        node.set("covariance", matrix(term.covariance()));
        term.covarianceStandardErrors().ifPresent(errors -> node.set("covarianceStandardErrors", matrix(errors)));
        List<int[]> representatives = IntStream.range(0, term.terms().size())
                .boxed()
                .flatMap(i -> IntStream.rangeClosed(0, i).mapToObj(j -> new int[] {i, j}))
                .filter(entry -> term.isRepresentative(entry[0], entry[1]))
                .toList();
        node.set("representatives", array(representatives, FitEncoder::integers));
        node.set("predictions", matrix(term.predictions()));
        node.set("conditionalStandardDeviations", matrix(term.conditionalStandardDeviations()));
        return node.set("parameters", array(term.parameters(), FitEncoder::estimate));
    }

    private static JsonNode predictor(Recipe recipe) {
        PredictorModel model = (PredictorModel) recipe.model();
        return NODES.objectNode()
                .put("predictor", model.predictor().name())
                .put("formula", recipe.formula())
                .put("modelled", model.modelled())
                .set("learned", learned(LearnedRecipe.learned(recipe)));
    }

    static JsonNode learned(Learned learned) {
        ObjectNode node = NODES.objectNode();
        node.set("constants", object(learned.constants(), FitEncoder::vector));
        node.set("levels", object(learned.levels(), FitEncoder::texts));
        ObjectNode codings = node.putObject("contrasts");
        new TreeMap<>(learned.contrasts())
                .forEach((variable, contrasts) -> codings.set(
                        variable,
                        contrasts(
                                contrasts,
                                Objects.requireNonNull(learned.levels().get(variable)))));
        node.set("fixedNames", texts(learned.fixedNames()));
        node.set(
                "fixedTerms",
                array(
                        learned.fixedTerms(),
                        term -> NODES.objectNode()
                                .<ObjectNode>set("variables", texts(term.variables()))
                                .set("coefficients", texts(term.coefficients()))));
        node.set("aliases", object(learned.aliases(), FitEncoder::vector));
        return node.set("referenceValues", array(learned.referenceValues(), FitEncoder::column));
    }

    private static JsonNode uncertainty(EffectsUncertainty uncertainty) {
        ObjectNode node = NODES.objectNode();
        node.set("factors", array(uncertainty.factors().list(), FitEncoder::matrix));
        node.set("rows", integers(uncertainty.rows()));
        node.set("columns", integers(uncertainty.columns()));
        node.set("values", vector(uncertainty.values()));
        return node.set("slopes", matrix(uncertainty.slopes()));
    }

    private static JsonNode contrasts(Contrasts contrasts, List<String> levels) {
        return contrasts
                .name()
                .<JsonNode>map(NODES::textNode)
                .orElseGet(() -> NODES.objectNode()
                        .<ObjectNode>set("names", texts(contrasts.names(levels)))
                        .set("matrix", matrix(contrasts.matrix(levels.size()))));
    }

    private static JsonNode column(Column column) {
        ObjectNode node = NODES.objectNode().put("name", column.name());
        return column.isNumeric()
                ? node.set("numbers", vector(column.numbers()))
                : node.<ObjectNode>set("levels", texts(column.levels())).set("codes", integers(column.codes()));
    }

    private static JsonNode number(double value) {
        return Double.isFinite(value) ? NODES.numberNode(value) : NODES.textNode(Double.toString(value));
    }

    static JsonNode vector(double[] values) {
        return NODES.arrayNode()
                .addAll(Arrays.stream(values).mapToObj(FitEncoder::number).toList());
    }

    static JsonNode integers(int[] values) {
        return NODES.arrayNode()
                .addAll(Arrays.stream(values).mapToObj(NODES::numberNode).toList());
    }

    static JsonNode matrix(double[][] rows) {
        return array(List.of(rows), FitEncoder::vector);
    }

    static JsonNode texts(List<String> values) {
        return array(values, NODES::textNode);
    }

    static <T> JsonNode array(List<T> items, Function<T, JsonNode> encoder) {
        return NODES.arrayNode().addAll(items.stream().map(encoder).toList());
    }

    private static <T> JsonNode object(Map<String, T> items, Function<T, JsonNode> encoder) {
        ObjectNode node = NODES.objectNode();
        items.forEach((name, item) -> node.set(name, encoder.apply(item)));
        return node;
    }
}
