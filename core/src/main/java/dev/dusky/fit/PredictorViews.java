package dev.dusky.fit;

import dev.dusky.design.EffectsDistribution;
import dev.dusky.design.Predictor;
import dev.dusky.design.Recipe;
import dev.dusky.internal.fits.FixedKeys;
import dev.dusky.internal.fits.InnerCovariance;
import dev.dusky.internal.fits.WholeFit;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Splits what a method reported of several predictors. */
final class PredictorViews {
    private PredictorViews() {}

    /** The fit that shows the mean's estimates, and holds the rest. */
    static Fit of(Fit whole, FitBuilder mean) {
        Map<Predictor, Fit> parts = new TreeMap<>();
        // Draws for each level are of the mean's terms alone.
        EffectsDistribution effects = whole.effectsDistribution().kind() == EffectsDistribution.Kind.PER_LEVEL
                ? EffectsDistribution.normal()
                : whole.effectsDistribution();
        whole.recipe().predictors().forEach((predictor, recipe) -> {
            FitBuilder part = new FitBuilder(whole.method(), recipe, effects, null, whole.settings(), mean.provenance);
            effects.parameter()
                    .filter(whole.parameters()::containsKey)
                    .ifPresent(name -> part.parameter(name, whole.parameters().getOrDefault(name, Double.NaN)));
            parts.put(predictor, new Fit(restrict(part, whole, predictor, recipe)));
        });
        mean.capabilities.remove(InnerCovariance.class);
        return new Fit(restrict(mean, whole, Predictor.MEAN, whole.recipe())
                .capability(WholeFit.class, new WholeFit(whole, Collections.unmodifiableMap(parts))));
    }

    private static FitBuilder restrict(FitBuilder builder, Fit whole, Predictor predictor, Recipe recipe) {
        List<ParameterEstimate> all = whole.estimates();
        int[] joint = IntStream.range(0, all.size())
                .filter(j -> all.get(j).key().predictor() == predictor.index()
                        && (all.get(j).key().isFixedEffect()
                                || all.get(j).key().kind() == ParameterKey.Kind.COVARIANCE))
                .toArray();
        int[] fixed = Arrays.stream(joint)
                .filter(j -> all.get(j).key().isFixedEffect())
                .toArray();
        builder.fixedEffects(
                recipe.fixedNames(),
                Arrays.stream(fixed).mapToDouble(j -> all.get(j).estimate()).toArray(),
                whole.fixedCovariance().map(matrix -> select(matrix, fixed)).orElse(null));
        builder.jointCovariance =
                whole.jointCovariance().map(matrix -> select(matrix, joint)).orElse(null);
        builder.randomEffects.clear();
        IntStream.range(0, whole.randomEffects().size())
                .filter(t -> FixedKeys.ownerOfTerm(whole.recipe(), t) == predictor)
                .mapToObj(whole.randomEffects()::get)
                .forEach(builder::randomEffects);
        return builder;
    }

    private static double[][] select(double[][] matrix, int[] places) {
        return Arrays.stream(places)
                .mapToObj(i ->
                        Arrays.stream(places).mapToDouble(j -> matrix[i][j]).toArray())
                .toArray(double[][]::new);
    }
}
