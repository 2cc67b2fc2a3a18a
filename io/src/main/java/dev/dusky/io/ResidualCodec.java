package dev.dusky.io;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.dusky.design.Recipe;
import dev.dusky.fit.DegreesOfFreedom;
import dev.dusky.fit.Estimate;
import dev.dusky.fit.Fit;
import dev.dusky.fit.FitBuilder;
import dev.dusky.fit.ParameterKey;
import dev.dusky.fit.ResidualCovariance;
import dev.dusky.formula.FittedRows;
import dev.dusky.formula.LearnedRecipe;
import dev.dusky.formula.OccasionScale;
import dev.dusky.formula.ResidualFormula;
import dev.dusky.formula.ResidualRecipe;
import dev.dusky.internal.fits.InnerCovariance;
import dev.dusky.internal.fits.SmallSample;
import dev.dusky.internal.residual.ResidualNumber;
import dev.dusky.spi.Kernel;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Saves and opens what a fit holds of its residuals and its degrees of freedom. */
final class ResidualCodec {
    private ResidualCodec() {}

    static void write(Fit fit, ObjectNode node) {
        if (LearnedRecipe.of(fit.recipe()).noResidual()) {
            node.put("noResidual", true);
        }
        ResidualRecipe.of(fit.recipe()).ifPresent(recipe -> write(recipe, node.putObject("residual")));
        fit.capability(ResidualCovariance.class).ifPresent(fitted -> {
            ObjectNode own = node.putObject("residualCovariance");
            own.set("occasions", FitEncoder.texts(fitted.occasions()));
            own.set(
                    "covariances",
                    FitEncoder.array(
                            IntStream.range(0, fitted.arms().size())
                                    .mapToObj(fitted::covariance)
                                    .toList(),
                            FitEncoder::matrix));
            own.set("parameters", FitEncoder.array(fitted.parameters(), FitEncoder::estimate));
        });
        FittedRows.of(fit).ifPresent(rows -> write(rows, node.putObject("fittedRows")));
        SmallSample.of(fit).ifPresent(small -> {
            ObjectNode own = node.putObject("smallSample").put("kenwardRoger", small.kenwardRoger());
            own.set("toReported", FitEncoder.matrix(small.fixed().toReported()));
            own.set("covariance", FitEncoder.matrix(small.fixed().covariance()));
            own.set("derivatives", FitEncoder.array(small.derivatives(), FitEncoder::matrix));
        });
    }

    private static void write(ResidualRecipe recipe, ObjectNode node) {
        node.put("formula", recipe.formula().toString())
                .put("kind", recipe.scale().kind().name())
                .put("origin", recipe.scale().origin())
                .put("step", recipe.scale().step())
                .put("groupCount", recipe.groupCount())
                .put("correlationOnly", recipe.correlationOnly());
        node.set("learned", FitEncoder.learned(recipe.learned()));
        node.set("occasions", FitEncoder.texts(recipe.scale().labels()));
        node.set("arms", FitEncoder.texts(recipe.arms()));
        node.set("shares", FitEncoder.vector(recipe.shares()));
        node.set("descriptions", FitEncoder.table(recipe.descriptions()));
        recipe.extent()
                .ifPresent(extent -> node.putObject("extent")
                        .put("dimensions", extent.dimensions())
                        .put("nearest", extent.nearest())
                        .put("farthest", extent.farthest()));
        ArrayNode numbers = node.putArray("numbers");
        recipe.numbers()
                .forEach(number -> numbers.addObject()
                        .put("arm", number.arm())
                        .put("subject", number.subject())
                        .put("sort", number.sort().name())
                        .set("key", FitEncoder.key(number.key())));
    }

    private static void write(FittedRows rows, ObjectNode node) {
        node.set("groupNames", FitEncoder.texts(rows.groupNames()));
        node.set("groups", FitEncoder.array(rows.groups(), FitEncoder::integers));
        node.set("arms", FitEncoder.integers(rows.arms()));
        node.set("places", FitEncoder.matrix(rows.places()));
        node.set("multiples", FitEncoder.vector(rows.multiples()));
        node.set("responses", FitEncoder.vector(rows.responses()));
        node.set("fixed", FitEncoder.matrix(rows.fixed()));
        node.set("levels", FitEncoder.array(rows.levels(), FitEncoder::integers));
        node.set("random", FitEncoder.array(rows.random(), FitEncoder::matrix));
    }

    private static FittedRows rows(JsonNode node, Recipe recipe) {
        FittedRows rows = new FittedRows(
                FitDecoder.texts(node.required("groupNames")),
                FitDecoder.list(node.required("groups"), FitDecoder::integers),
                FitDecoder.integers(node.required("arms")),
                FitDecoder.matrix(node.required("places")),
                FitDecoder.vector(node.required("multiples")),
                FitDecoder.vector(node.required("responses")),
                FitDecoder.matrix(node.required("fixed")),
                FitDecoder.list(node.required("levels"), FitDecoder::integers),
                FitDecoder.list(node.required("random"), FitDecoder::matrix));
        int count = rows.responses().length;
        FitChecks.require(
                count > 0
                        && rows.places().length == count
                        && rows.multiples().length == count
                        && rows.groups().size() == rows.groupNames().size()
                        && rows.arms().length == rows.groups().size()
                        && rows.groups().stream().flatMapToInt(Arrays::stream).allMatch(row -> row >= 0 && row < count)
                        && FitChecks.hasShape(rows.fixed(), recipe.fixedNames().size(), count)
                        && rows.levels().size() == LearnedRecipe.of(recipe).randomTermCount()
                        && rows.random().size() == rows.levels().size(),
                "fitted rows");
        return rows;
    }

    static ResidualRecipe recipe(JsonNode node) {
        String formula = node.required("formula").asText();
        return new ResidualRecipe(
                ResidualFormula.parse(formula),
                FitDecoder.learned(node.required("learned")),
                new OccasionScale(
                        OccasionScale.Kind.valueOf(node.required("kind").asText()),
                        FitDecoder.texts(node.required("occasions")),
                        node.required("origin").asDouble(),
                        node.required("step").asDouble()),
                node.required("groupCount").intValue(),
                FitDecoder.texts(node.required("arms")),
                node.optional("extent")
                        .map(extent -> new Kernel.Extent(
                                formula,
                                extent.required("dimensions").intValue(),
                                extent.required("nearest").asDouble(),
                                extent.required("farthest").asDouble())),
                FitDecoder.vector(node.required("shares")),
                FitDecoder.table(node.required("descriptions")),
                node.required("correlationOnly").booleanValue(),
                FitDecoder.list(
                        node.required("numbers"),
                        number -> new ResidualNumber(
                                FitDecoder.key(number.required("key")),
                                number.required("arm").intValue(),
                                number.required("subject").asText(),
                                ResidualNumber.Sort.valueOf(
                                        number.required("sort").asText()))));
    }

    static void read(JsonNode node, Recipe recipe, FitBuilder fit) {
        ResidualRecipe.of(recipe).ifPresent(residual -> {
            JsonNode own = node.required("residualCovariance");
            List<Estimate> parameters = FitDecoder.list(own.required("parameters"), FitDecoder::estimate);
            FitChecks.require(
                    residual.shares().length == residual.scale().labels().size()
                            && residual.numbers().stream()
                                    .allMatch(number -> number.arm() >= 0
                                            && number.arm() < residual.arms().size()
                                            && (number.key().equals(ParameterKey.dispersion())
                                                    ? node.has("dispersion")
                                                    : number.key().index() >= 0
                                                            && number.key().index() < parameters.size())),
                    "residual structure");
            fit.capability(
                    ResidualCovariance.class,
                    new ResidualCovariance(
                            residual.arms(),
                            FitDecoder.texts(own.required("occasions")),
                            FitDecoder.list(own.required("covariances"), FitDecoder::matrix),
                            parameters));
        });
        node.optional("fittedRows").ifPresent(rows -> fit.capability(FittedRows.class, rows(rows, recipe)));
        node.optional("smallSample").ifPresent(own -> {
            SmallSample small = new SmallSample(
                    new InnerCovariance(
                            FitDecoder.matrix(own.required("toReported")),
                            FitDecoder.matrix(own.required("covariance"))),
                    FitDecoder.list(own.required("derivatives"), FitDecoder::matrix),
                    own.required("kenwardRoger").booleanValue());
            int all = node.required("fixedEffects").size();
            int count =
                    recipe.predictors().isEmpty() ? all : recipe.fixedNames().size();
            FitChecks.require(
                    FitChecks.hasShape(small.fixed().toReported(), all, all)
                            && Stream.concat(
                                            Stream.<double[][]>of(small.fixed().covariance()),
                                            small.derivatives().stream())
                                    .allMatch(matrix -> FitChecks.hasShape(matrix, count, count)),
                    "degrees of freedom");
            fit.capability(DegreesOfFreedom.class, small);
        });
    }
}
