package dev.dusky.inference;

import dev.dusky.design.Predictor;
import dev.dusky.design.Recipe;
import dev.dusky.fit.Fit;
import dev.dusky.fit.ParameterKey;
import dev.dusky.inference.MeanFunction.Value;
import dev.dusky.internal.predictors.PredictorModel;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** The mean of a family in which that is not the inverse link, such as a truncated one, with its derivatives. */
final class FamilyMean {
    private static final double STEP = 1e-4;

    private final Recipe recipe;
    /** The family's own numbers, in the order in which a fit's joint covariance ends with them. */
    private final Map<String, Double> numbers;

    private final LinkScale link;
    private final Population population;
    private final Population ofDispersion;

    private FamilyMean(Fit fit, Map<String, Double> numbers) {
        recipe = fit.recipe();
        this.numbers = numbers;
        link = new LinkScale(recipe.model().inverseLink(fit.link()));
        population = new Population(link);
        ofDispersion = new Population(new LinkScale(Math::exp));
    }

    static Optional<FamilyMean> of(Fit fit) {
        Map<String, Double> numbers = new LinkedHashMap<>();
        fit.estimates().stream()
                .filter(estimate -> Set.of(ParameterKey.Kind.DISPERSION, ParameterKey.Kind.FAMILY)
                        .contains(estimate.key().kind()))
                .forEach(estimate -> numbers.put(estimate.parameter().label(), estimate.estimate()));
        return PredictorModel.responseMean(fit.recipe(), numbers, 1).map(any -> new FamilyMean(fit, numbers));
    }

    /** At the mean's predictor and then, if it has a formula, the dispersion's. */
    Estimand.Result at(double[] predictors, List<Spread> spreads) {
        int count = recipe.predictors().containsKey(Predictor.DISPERSION) ? 2 : 1;
        double mean = average(numbers, predictors, spreads);
        List<Value> inParts = IntStream.range(0, count)
                .mapToObj(k -> {
                    double size = k == 0 && !link.contains(-Math.abs(predictors[0]) - 1)
                            ? Math.max(Math.abs(predictors[0]), Double.MIN_NORMAL)
                            : 1;
                    double inPredictor = slope(step -> {
                                double[] moved = predictors.clone();
                                moved[k] += step * size;
                                return average(numbers, moved, spreads);
                            })
                            / size;
                    Spread.Slopes inSpread = spreads.get(k).slopes(other -> {
                        List<Spread> moved = new ArrayList<>(spreads);
                        moved.set(k, other);
                        return average(numbers, predictors, moved);
                    });
                    return new Value(mean, inPredictor, inSpread, new double[0]);
                })
                .toList();
        double[] inFamily = numbers.entrySet().stream()
                .mapToDouble(number -> {
                    double size = Math.abs(number.getValue());
                    // A number at a limit, of zero or infinity, is taken as known.
                    return size == 0 || Double.isInfinite(size)
                            ? 0
                            : slope(step -> {
                                        Map<String, Double> moved = new HashMap<>(numbers);
                                        moved.put(number.getKey(), number.getValue() + step * size);
                                        return average(moved, predictors, spreads);
                                    })
                                    / size;
                })
                .toArray();
        return new Estimand.Result(
                mean, inParts, inFamily, Double.isFinite(mean) ? Optional.empty() : Optional.of(Absence.OUTSIDE_RANGE));
    }

    private double average(Map<String, Double> own, double[] predictors, List<Spread> spreads) {
        DoubleUnaryOperator given = log -> population.average(
                PredictorModel.responseMean(recipe, own, Math.exp(log)).orElseThrow(), predictors[0], spreads.get(0));
        return recipe.predictors().containsKey(Predictor.DISPERSION)
                ? ofDispersion.average(given, predictors[1], spreads.get(1))
                : given.applyAsDouble(0);
    }

    private static double slope(DoubleUnaryOperator function) {
        return (function.applyAsDouble(STEP) - function.applyAsDouble(-STEP)) / (2 * STEP);
    }
}
