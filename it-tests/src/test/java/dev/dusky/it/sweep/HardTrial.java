package dev.dusky.it.sweep;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.random.JDKRandomGenerator;

/**
 * A seeded data set that the fitted model does not describe: effects that follow the covariate, outlying levels and
 * rows, negative correlation within groups, tiny and huge groups, and variance ratios from 1e-6 to 1e6.
 */
public record HardTrial(Family family, Layout layout, int groups, int[] g, int[] h, double[] x, double[] y) {
    /**
     * What a data set is drawn with.
     *
     * @param deviation of the groups' intercepts
     * @param follows their correlation with the groups' means of x
     * @param others the most that any other effects add, as a share of the deviation
     */
    private record Sizes(double deviation, double noise, double follows, double slope, double others) {}

    public static HardTrial of(Family family, long seed) {
        SplittableRandom random = new SplittableRandom(seed * Family.values().length + family.ordinal());
        Layout layout = random.nextInt(4) == 0 ? Layout.INTERCEPT : Layout.values()[random.nextInt(5)];
        while (true) {
            HardTrial trial = draw(family, layout, random);
            if (trial.canBeFitted()) {
                return trial;
            }
        }
    }

    public Analysis analysis() {
        return Dusky.formula((family == Family.COX ? "Surv(y, event)" : "y") + " ~ x + " + layout.terms)
                .family(family.label())
                .threads(1);
    }

    public Table data() {
        return Table.of(
                Column.numeric("y", y),
                Column.numeric("event", Arrays.stream(y).map(value -> 1).toArray()),
                Column.numeric("x", x),
                Column.numeric("g", Arrays.stream(g).asDoubleStream().toArray()),
                Column.numeric("h", Arrays.stream(h).asDoubleStream().toArray()));
    }

    private static HardTrial draw(Family family, Layout layout, SplittableRandom random) {
        int groups = random.nextInt(3, random.nextBoolean() || family == Family.COX ? 13 : 31);
        double imbalance = pick(random, 0, 0.7, 1.4);
        double typical = pick(random, 2, 4, 7);
        int[] g = IntStream.range(0, groups)
                .flatMap(group -> IntStream.generate(() -> group).limit((long) Math.max(
                        1, Math.min(40, typical * Math.exp(imbalance * random.nextGaussian())))))
                .toArray();
        boolean inTurn = random.nextBoolean();
        int[] h = IntStream.range(0, g.length)
                .map(row -> inTurn ? row % Layout.INNER : random.nextInt(Layout.INNER))
                .toArray();
        double[] centres = normals(random, groups);
        double[] cells = normals(random, groups * Layout.INNER);
        double within = pick(random, 1, 0.3, 0.1, 0.03);
        double byCell = pick(random, 0, 0, 1, 3);
        double[] x = IntStream.range(0, g.length)
                .mapToDouble(row -> centres[g[row]]
                        + within * (random.nextGaussian() + byCell * cells[g[row] * Layout.INNER + h[row]]))
                .toArray();

        Sizes sizes = random.nextInt(3) == 0 ? conflict(family, within, random) : anySizes(family, random);
        double[] predictor = predictor(layout, g, h, x, centres, sizes, random);
        Arrays.setAll(predictor, row -> sizes.slope * x[row] + sizes.deviation * predictor[row]);
        disturb(predictor, g, sizes.noise, random);
        double shift = pick(random, 0, 0, -2);
        double[] y = Arrays.stream(predictor)
                .map(eta -> response(family, eta + shift, sizes.noise, random))
                .toArray();
        return new HardTrial(family, layout, groups, g, h, x, y);
    }

    private static Sizes anySizes(Family family, SplittableRandom random) {
        double ratio = Math.pow(10, random.nextBoolean() ? random.nextDouble(-6, 6) : random.nextDouble(-1, 3));
        // A link cannot take effects of any size, so a large ratio comes from a small residual.
        double deviation = Math.min(Math.sqrt(ratio), family == Family.GAUSSIAN ? 1e3 : pick(random, 1, 2, 3));
        double follows = pick(random, 0, 0, 0.9, -0.9, 0.99, -0.99);
        return new Sizes(
                deviation, deviation / Math.sqrt(ratio), follows, pick(random, 0, 0.5, -follows * deviation), 1);
    }

    /** The slope within groups is far from that between them, which the effects all but lie on. */
    private static Sizes conflict(Family family, double within, SplittableRandom random) {
        boolean latent = family == Family.BINOMIAL || family == Family.ORDINAL || family == Family.COX;
        double deviation = latent ? Math.min(15, random.nextDouble(1, 4) / within) : pick(random, 1, 2, 4);
        return new Sizes(
                deviation,
                latent ? 1 : deviation * within * random.nextDouble(0.1, 1.2),
                -Math.sqrt(1 - Math.pow(Math.min(0.3, within) * random.nextDouble(), 2)),
                deviation + pick(random, -1, 0, 0.5),
                Math.min(0.3, within));
    }

    /** The random part, for a standard deviation of 1 between groups. */
    private static double[] predictor(
            Layout layout, int[] g, int[] h, double[] x, double[] centres, Sizes sizes, SplittableRandom random) {
        double follows = sizes.follows;
        double[] intercepts = Arrays.stream(centres)
                .map(centre -> follows * centre + Math.sqrt(1 - follows * follows) * random.nextGaussian())
                .toArray();
        if (sizes.others == 1 && random.nextInt(3) == 0) {
            Arrays.setAll(intercepts, group -> intercepts[group] / 4);
            intercepts[random.nextInt(intercepts.length)] = pick(random, -3, 3);
        }
        double size = sizes.others * pick(random, 0, 0.03, 0.3, 1);
        double rho = pick(random, -0.9, -0.5, 0, 0.7);
        double rest = Math.sqrt(1 - rho * rho);
        double[] inner = normals(random, centres.length * Layout.INNER);
        for (int cell = 0; layout == Layout.AUTOREGRESSIVE && cell < inner.length; cell++) {
            inner[cell] = cell % Layout.INNER == 0 ? inner[cell] : rho * inner[cell - 1] + rest * inner[cell];
        }
        double common = layout == Layout.AUTOREGRESSIVE ? pick(random, 0, 1) : 1;
        return IntStream.range(0, g.length)
                .mapToDouble(row -> common * intercepts[g[row]]
                        + size
                                * switch (layout) {
                                    case INTERCEPT -> 0;
                                    case CROSSED -> inner[h[row]];
                                    case SLOPE -> x[row] * (rho * intercepts[g[row]] + rest * inner[g[row]]);
                                    default -> inner[g[row] * Layout.INNER + h[row]];
                                })
                .toArray();
    }

    /** Adds outlying rows, or makes neighbours in a group pull against each other. */
    private static void disturb(double[] predictor, int[] g, double noise, SplittableRandom random) {
        int kind = random.nextInt(4);
        for (int row = 0; row < predictor.length; row++) {
            if (kind == 0 && random.nextInt(20) == 0) {
                predictor[row] += noise * pick(random, -5, 5);
            } else if (kind == 1 && row % 2 == 1 && g[row] == g[row - 1]) {
                double gap = noise * random.nextGaussian();
                predictor[row] += gap;
                predictor[row - 1] -= gap;
            }
        }
    }

    private static double response(Family family, double predictor, double noise, SplittableRandom random) {
        double eta = Math.max(-7, Math.min(7, predictor));
        double latent = predictor + Math.log(1 / random.nextDouble() - 1);
        double shape = Math.min(1e6, 2 / (noise * noise));
        double exposure = Math.min(300, shape);
        return switch (family) {
            case GAUSSIAN -> predictor + noise * random.nextGaussian();
            case BINOMIAL -> latent > 0 ? 1 : 0;
            case ORDINAL -> latent > 0.7 ? 2 : latent > -0.7 ? 1 : 0;
            case POISSON -> poisson(exposure * Math.exp(eta), random);
            case NEGATIVE_BINOMIAL -> poisson(exposure * Math.exp(eta) * gamma(shape, random) / shape, random);
            case GAMMA -> Math.exp(predictor) * gamma(shape, random) / shape;
            case BETA -> {
                double precision = Math.min(1e4, 5 * shape);
                double first = gamma(precision / (1 + Math.exp(-eta / 2)), random);
                double share = first / (first + gamma(precision / (1 + Math.exp(eta / 2)), random));
                yield Math.max(1e-6, Math.min(1 - 1e-6, share));
            }
            case COX -> random.nextExponential() / Math.exp(predictor);
        };
    }

    /** Whether every occasion and outcome occurs, and rows are left over once each effect is known. */
    private boolean canBeFitted() {
        long cells = IntStream.range(0, g.length)
                .map(row -> g[row] * Layout.INNER + h[row])
                .distinct()
                .count();
        long effects = switch (layout) {
            case NESTED -> cells;
            case AUTOREGRESSIVE -> cells == g.length ? 3L * groups / 2 : cells;
            default -> layout.effectCount(groups);
        };
        return g.length >= effects + 5
                && cells > groups
                && Arrays.stream(h).distinct().count() == Layout.INNER
                && Arrays.stream(y).distinct().count() >= (family == Family.BINOMIAL ? 2 : 3);
    }

    private static double pick(SplittableRandom random, double... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private static double[] normals(SplittableRandom random, int count) {
        return DoubleStream.generate(random::nextGaussian).limit(count).toArray();
    }

    private static double gamma(double shape, SplittableRandom random) {
        return new GammaDistribution(new JDKRandomGenerator(random.nextInt()), shape, 1).sample();
    }

    private static double poisson(double mean, SplittableRandom random) {
        return mean > 1000
                ? Math.rint(mean + Math.sqrt(mean) * random.nextGaussian())
                : new PoissonDistribution(new JDKRandomGenerator(random.nextInt()), mean, 1e-12, 10_000_000).sample();
    }
}
