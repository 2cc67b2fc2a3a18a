package dev.dusky.it.benchmark;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.random.RandomDataGenerator;
import org.apache.commons.math3.random.Well19937c;

/**
 * A way to make data, by code that shares nothing with Dusky's simulation, and the model that is fitted to them. The
 * predictor has a row's own x and a group's arm.
 *
 * @param items the levels of a second group, crossed with the first; 0 for none
 * @param effect draws a level's effect
 */
public record CheckScenario(
        String name, String family, int groups, int size, int items, Effect effect, Outcome outcome) {
    /** Draws a level's effect. */
    public interface Effect {
        double of(int level, RandomDataGenerator random);
    }

    /** Draws a row's response. */
    public interface Outcome {
        double of(int row, double predictor, double x, RandomDataGenerator random);
    }

    private static final int TRIALS = 12;
    private static final double FOLLOW_UP = 2;
    private static final Effect NORMAL = (level, random) -> random.nextGaussian(0, 0.7);
    private static final Outcome GAUSSIAN = (row, predictor, x, random) -> random.nextGaussian(predictor, 0.7);
    private static final Outcome POISSON = (row, predictor, x, random) -> random.nextPoisson(Math.exp(0.5 + predictor));
    private static final Outcome SPREAD =
            (row, predictor, x, random) -> random.nextPoisson(Math.exp(0.5 + predictor) * random.nextGamma(2, 0.5));
    private static final Outcome HITS =
            (row, predictor, x, random) -> random.nextBinomial(TRIALS, logistic(predictor - 1));
    private static final Outcome SURVIVAL = (row, predictor, x, random) -> random.nextExponential(Math.exp(-predictor));

    /** Those whose model is the one fitted. */
    public static List<CheckScenario> trueModels() {
        return List.of(
                new CheckScenario("Gaussian", "gaussian", 100, 3, 0, NORMAL, GAUSSIAN),
                new CheckScenario("Gaussian", "gaussian", 10, 30, 0, NORMAL, GAUSSIAN),
                new CheckScenario("Gaussian, crossed", "gaussian", 30, 10, 20, NORMAL, GAUSSIAN),
                new CheckScenario("Poisson", "poisson", 150, 2, 0, NORMAL, POISSON),
                new CheckScenario("Poisson", "poisson", 10, 30, 0, NORMAL, POISSON),
                new CheckScenario("Poisson, crossed", "poisson", 30, 10, 20, NORMAL, POISSON),
                new CheckScenario(
                        "Poisson, mean 0.2",
                        "poisson",
                        30,
                        10,
                        0,
                        NORMAL,
                        (row, predictor, x, random) -> random.nextPoisson(Math.exp(predictor - 2))),
                new CheckScenario("Binomial of 12", "binomial", 60, 5, 0, NORMAL, HITS),
                new CheckScenario(
                        "Binary, crossed",
                        "binary",
                        30,
                        10,
                        20,
                        NORMAL,
                        (row, predictor, x, random) -> random.nextBinomial(1, logistic(predictor))),
                new CheckScenario("Negative binomial", "nbinom2", 30, 10, 0, NORMAL, SPREAD),
                new CheckScenario(
                        "Gamma",
                        "gamma",
                        60,
                        5,
                        0,
                        NORMAL,
                        (row, predictor, x, random) -> random.nextGamma(3, Math.exp(predictor) / 3)),
                new CheckScenario("Cox", "cox", 100, 3, 0, NORMAL, SURVIVAL),
                new CheckScenario("Cox", "cox", 10, 30, 0, NORMAL, SURVIVAL));
    }

    /** Those with one fault each. */
    public static List<CheckScenario> wrongModels() {
        return List.of(
                new CheckScenario("Negative binomial as Poisson", "poisson", 30, 10, 0, NORMAL, SPREAD),
                new CheckScenario(
                        "Beta-binomial as binomial",
                        "binomial",
                        60,
                        5,
                        0,
                        NORMAL,
                        (row, predictor, x, random) -> random.nextBinomial(
                                TRIALS, random.nextBeta(8 * logistic(predictor - 1), 8 * logistic(1 - predictor)))),
                new CheckScenario(
                        "Poisson with 20% extra zeros",
                        "poisson",
                        30,
                        10,
                        0,
                        NORMAL,
                        (row, predictor, x, random) ->
                                random.nextBinomial(1, 0.8) * POISSON.of(row, predictor, x, random)),
                new CheckScenario(
                        "Exponential errors as Gaussian",
                        "gaussian",
                        30,
                        10,
                        0,
                        NORMAL,
                        (row, predictor, x, random) -> predictor + random.nextExponential(0.7)),
                new CheckScenario(
                        "One error of 5.2 sd",
                        "gaussian",
                        30,
                        10,
                        0,
                        NORMAL,
                        (row, predictor, x, random) ->
                                row == 16 ? predictor + 5.2 * 0.7 : GAUSSIAN.of(row, predictor, x, random)),
                new CheckScenario(
                        "Exponential effects",
                        "gaussian",
                        60,
                        5,
                        0,
                        (level, random) -> random.nextExponential(1),
                        GAUSSIAN),
                new CheckScenario(
                        "One effect of 6 sd",
                        "gaussian",
                        30,
                        10,
                        0,
                        (level, random) -> level == 3 ? 6 * 0.7 : NORMAL.of(level, random),
                        GAUSSIAN),
                new CheckScenario(
                        "Hazards that cross",
                        "cox",
                        30,
                        10,
                        0,
                        NORMAL,
                        (row, predictor, x, random) ->
                                Math.pow(SURVIVAL.of(row, predictor, x, random), Math.exp(0.3 * x))));
    }

    /** The same with another number of groups. */
    public CheckScenario withGroups(int count) {
        return new CheckScenario(name, family, count, size, items, effect, outcome);
    }

    public Analysis analysis() {
        String response = switch (family) {
            case "binomial" -> "cbind(y, " + TRIALS + " - y)";
            case "cox" -> "Surv(y, event)";
            default -> "y";
        };
        return Dusky.formula(response + " ~ x + arm + (1|g)" + (items > 0 ? " + (1|item)" : ""))
                .family(family.equals("binary") ? "binomial" : family);
    }

    public Table data(long seed) {
        RandomDataGenerator random = new RandomDataGenerator(new Well19937c(new SplittableRandom(seed).nextLong()));
        double[] ofGroups = IntStream.range(0, groups)
                .mapToDouble(level -> effect.of(level, random))
                .toArray();
        double[] ofItems = IntStream.range(0, items)
                .mapToDouble(level -> random.nextGaussian(0, 0.5))
                .toArray();
        List<String> names = List.of("g", "item", "arm", "x", "y", "event");
        double[][] columns = new double[names.size()][groups * size];
        for (int row = 0; row < groups * size; row++) {
            int group = row / size;
            int item = items > 1 ? random.nextInt(0, items - 1) : 0;
            double x = random.nextGaussian(0, 1);
            double predictor = 0.3 * x + 0.4 * (group % 2) + ofGroups[group] + (items > 0 ? ofItems[item] : 0);
            double y = outcome.of(row, predictor, x, random);
            double[] cells = {
                group, item, group % 2, x, family.equals("cox") ? Math.min(y, FOLLOW_UP) : y, y < FOLLOW_UP ? 1 : 0
            };
            for (int j = 0; j < cells.length; j++) {
                columns[j][row] = cells[j];
            }
        }
        return Table.of(IntStream.range(0, columns.length)
                .mapToObj(j -> Column.numeric(names.get(j), columns[j]))
                .toList());
    }

    private static double logistic(double predictor) {
        return 1 / (1 + Math.exp(-predictor));
    }
}
