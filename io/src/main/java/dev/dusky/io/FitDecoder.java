package dev.dusky.io;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dusky.Dusky;
import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.data.Contrasts;
import dev.dusky.data.Table;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.design.FixedTerm;
import dev.dusky.design.Predictor;
import dev.dusky.design.Recipe;
import dev.dusky.fit.EffectScale;
import dev.dusky.fit.Estimate;
import dev.dusky.fit.Fit;
import dev.dusky.fit.FitBuilder;
import dev.dusky.fit.ParameterKey;
import dev.dusky.fit.PosteriorDraws;
import dev.dusky.fit.Provenance;
import dev.dusky.fit.RandomEffects;
import dev.dusky.fit.RawParameters;
import dev.dusky.fit.Warning;
import dev.dusky.formula.Formula;
import dev.dusky.formula.Learned;
import dev.dusky.formula.LearnedRecipe;
import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.internal.fits.EffectsUncertainty;
import dev.dusky.internal.fits.InnerCovariance;
import dev.dusky.internal.fits.InputHashes;
import dev.dusky.internal.fits.WholeFit;
import dev.dusky.internal.predictors.PredictorModel;
import dev.dusky.internal.providers.Registry;
import dev.dusky.spi.Model;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/** Reads a fit in the current format. A part that is absent raises an IllegalArgumentException. */
final class FitDecoder {
    private FitDecoder() {}

    static Fit decode(JsonNode node) {
        LearnedRecipe recipe = new LearnedRecipe(
                Formula.parse(text(node, "formula")),
                family(node),
                text(node, "link"),
                learned(node.required("learned")),
                predictors(node.path("predictors")),
                node.optional("residual").map(ResidualCodec::recipe),
                node.path("noResidual").booleanValue());
        Provenance provenance = new Provenance(
                text(node, "duskyVersion"),
                map(node.required("options"), JsonNode::asText),
                Long.parseLong(text(node, "seed")),
                text(node, "dataHash"),
                text(node, "responseHash"));
        FitBuilder fit = Fit.restore(
                        text(node, "method"), recipe, EffectsDistribution.parse(text(node, "effects")), provenance)
                .counts(
                        node.required("observations").intValue(),
                        node.required("droppedRows").intValue(),
                        node.required("parameterCount").intValue())
                .iterations(node.required("iterations").intValue())
                .scale(EffectScale.valueOf(text(node, "scale")));
        node.optional("logLikelihood")
                .map(JsonNode::asDouble)
                .ifPresent(
                        node.required("restricted").booleanValue() ? fit::restrictedLogLikelihood : fit::logLikelihood);
        node.optional("events").map(JsonNode::intValue).ifPresent(fit::events);
        node.optional("dispersion").map(JsonNode::asDouble).ifPresent(fit::dispersion);
        node.optional("dispersionStandardError").map(JsonNode::asDouble).ifPresent(fit::dispersionStandardError);
        List<Estimate> fixed = list(node.required("fixedEffects"), FitDecoder::estimate);
        fit.fixedEffects(
                fixed.stream().map(Estimate::name).toList(),
                fixed.stream().mapToDouble(Estimate::estimate).toArray(),
                node.optional("fixedCovariance").map(FitDecoder::matrix).orElse(null));
        node.optional("jointCovariance").map(FitDecoder::matrix).ifPresent(fit::jointCovariance);
        list(node.required("randomEffects"), FitDecoder::term).forEach(fit::randomEffects);
        map(node.required("parameters"), JsonNode::asDouble).forEach(fit::parameter);
        list(node.required("warnings"), warning -> new Warning(text(warning, "code"), text(warning, "message")))
                .forEach(fit::warning);
        texts(node.required("notes")).forEach(fit::note);
        Map<String, Table> tables = map(node.required("tables"), FitDecoder::table);
        tables.forEach(fit::table);
        fit.family(texts(node.required("categories")), texts(node.required("familyParameters")));
        node.optional("rawParameters").map(FitDecoder::raw).ifPresent(fit::rawParameters);
        node.optional("innerCovariance")
                .map(inner ->
                        new InnerCovariance(matrix(inner.required("toReported")), matrix(inner.required("covariance"))))
                .ifPresent(inner -> fit.capability(InnerCovariance.class, inner));
        node.optional("posteriorDraws").ifPresent(draws -> fit.capability(PosteriorDraws.class, draws(draws, tables)));
        node.optional("effectsUncertainty")
                .map(FitDecoder::uncertainty)
                .ifPresent(uncertainty ->
                        fit.capability(EffectsUncertainty.Source.class, ignored -> Optional.of(uncertainty)));
        node.optional("inputHashes")
                .ifPresent(hashes -> fit.capability(
                        InputHashes.class,
                        new InputHashes(
                                map(hashes.required("columns"), JsonNode::asText),
                                map(hashes.required("relationships"), JsonNode::asText))));
        ResidualCodec.read(node, recipe, fit);
        Fit decoded = fit.build();
        FitChecks.check(WholeFit.of(decoded), recipe);
        return decoded;
    }

    /** A plugin's family and Dusky's may share a name, and the estimates of one mean nothing in the other. */
    private static Model family(JsonNode node) {
        Model model = new Registry<>("family", Dusky.models()).named(text(node, "family"));
        boolean wasPlugin = node.required("pluginFamily").booleanValue();
        if (wasPlugin == Registry.isBuiltIn(model)) {
            throw new InputException(
                    Code.SETTING,
                    "The fit was saved with " + (wasPlugin ? "a plugin's" : "Dusky's own") + " family '" + model.name()
                            + "', and that name now means "
                            + (wasPlugin ? "Dusky's own. Load the plugin." : "a plugin's. Leave the plugin out."));
        }
        return model;
    }

    private static RawParameters raw(JsonNode node) {
        return new RawParameters(
                list(node.required("keys"), FitDecoder::key),
                vector(node.required("values")),
                node.optional("covariance").map(FitDecoder::matrix).orElse(null));
    }

    private static PosteriorDraws draws(JsonNode node, Map<String, Table> tables) {
        return new PosteriorDraws(
                list(node.required("keys"), FitDecoder::key),
                node.optional("tableName")
                        .map(name -> tables.get(name.asText()))
                        .orElseGet(() -> table(node.required("table"))));
    }

    static ParameterKey key(JsonNode node) {
        ParameterKey.Kind kind = ParameterKey.Kind.valueOf(text(node, "kind"));
        int term = node.required("term").intValue();
        int index = node.required("index").intValue();
        return switch (kind) {
            case COVARIANCE ->
                ParameterKey.covariance(term, index, node.required("otherIndex").intValue());
            case STRUCTURE -> ParameterKey.structure(term, index);
            case COEFFICIENT ->
                ParameterKey.coefficient(
                        Stream.of(Predictor.values())
                                .filter(predictor -> predictor.index()
                                        == node.path("predictor").intValue())
                                .findFirst()
                                .orElseThrow(() -> new IllegalArgumentException("a key has an unknown predictor.")),
                        index);
            default -> ParameterKey.of(kind, index);
        };
    }

    static Table table(JsonNode node) {
        return Table.of(list(node, FitDecoder::column));
    }

    static Estimate estimate(JsonNode node) {
        return new Estimate(
                text(node, "name"),
                node.required("estimate").asDouble(),
                node.optional("standardError").stream()
                        .mapToDouble(JsonNode::asDouble)
                        .findFirst());
    }

    private static RandomEffects term(JsonNode node) {
        RandomEffects.Builder term = RandomEffects.builder(
                        text(node, "group"),
                        text(node, "structure"),
                        texts(node.required("terms")),
                        texts(node.required("levels")),
                        integers(node.required("rowCounts")))
                .estimates(
                        matrix(node.required("covariance")),
                        matrix(node.required("predictions")),
                        matrix(node.required("conditionalStandardDeviations")))
                .parameters(list(node.required("parameters"), FitDecoder::estimate));
        node.optional("covarianceStandardErrors").map(FitDecoder::matrix).ifPresent(term::covarianceStandardErrors);
        node.optional("representatives")
                .map(entries -> list(entries, FitDecoder::integers))
                .ifPresent(term::representatives);
        return (node.required("onMeanScale").booleanValue() ? term.onMeanScale() : term).build();
    }

    private static Map<Predictor, Recipe> predictors(JsonNode all) {
        Map<Predictor, Recipe> recipes = new TreeMap<>();
        for (JsonNode node : all) {
            Predictor predictor = Predictor.valueOf(text(node, "predictor"));
            if (predictor == Predictor.MEAN) {
                throw new IllegalArgumentException("the mean is no further predictor.");
            }
            recipes.put(
                    predictor,
                    LearnedRecipe.of(
                            Formula.parseOneSided(text(node, "formula")),
                            new PredictorModel(predictor, text(node, "modelled")),
                            learned(node.required("learned"))));
        }
        return Collections.unmodifiableMap(recipes);
    }

    static Learned learned(JsonNode node) {
        return new Learned(
                map(node.required("constants"), FitDecoder::vector),
                map(node.required("levels"), FitDecoder::texts),
                node.optional("contrasts")
                        .map(all -> map(all, FitDecoder::contrasts))
                        .orElse(Map.of()),
                texts(node.required("fixedNames")),
                list(
                        node.required("fixedTerms"),
                        term -> new FixedTerm(texts(term.required("variables")), texts(term.required("coefficients")))),
                map(node.required("aliases"), FitDecoder::vector),
                list(node.required("referenceValues"), FitDecoder::column));
    }

    private static Contrasts contrasts(JsonNode node) {
        return node.isTextual()
                ? Contrasts.named(node.asText())
                : Contrasts.of(texts(node.required("names")), matrix(node.required("matrix")));
    }

    private static EffectsUncertainty uncertainty(JsonNode node) {
        return new EffectsUncertainty(
                TermMatrices.of(list(node.required("factors"), FitDecoder::matrix)),
                integers(node.required("rows")),
                integers(node.required("columns")),
                vector(node.required("values")),
                matrix(node.required("slopes")));
    }

    private static Column column(JsonNode node) {
        if (node.has("numbers")) {
            return Column.numeric(text(node, "name"), vector(node.required("numbers")));
        }
        List<String> levels = texts(node.required("levels"));
        return Column.factor(
                text(node, "name"),
                levels,
                Arrays.stream(integers(node.required("codes")))
                        .mapToObj(code -> code < 0 ? null : levels.get(code))
                        .toArray(String[]::new));
    }

    private static String text(JsonNode node, String field) {
        return node.required(field).asText();
    }

    static List<String> texts(JsonNode node) {
        return list(node, JsonNode::asText);
    }

    static int[] integers(JsonNode node) {
        return node.valueStream().mapToInt(JsonNode::intValue).toArray();
    }

    static double[] vector(JsonNode node) {
        return node.valueStream().mapToDouble(JsonNode::asDouble).toArray();
    }

    static double[][] matrix(JsonNode node) {
        return list(node, FitDecoder::vector).toArray(double[][]::new);
    }

    static <T> List<T> list(JsonNode node, Function<JsonNode, T> decoder) {
        return node.valueStream().map(decoder).toList();
    }

    private static <T> Map<String, T> map(JsonNode node, Function<JsonNode, T> decoder) {
        Map<String, T> items = new LinkedHashMap<>();
        node.forEachEntry((name, item) -> items.put(name, decoder.apply(item)));
        return items;
    }
}
