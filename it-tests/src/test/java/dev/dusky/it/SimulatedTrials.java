package dev.dusky.it;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.random.JDKRandomGenerator;

/** Seeded data sets of varied size, design and variance, for any built-in family. */
final class SimulatedTrials {
    private static final List<String> TERMS = List.of("(1|g)", "(x|g)", "(1|g) + (1|h)", "(1|site/g)", "(x||g)");

    private static final int TRIALS = 12;

    private SimulatedTrials() {}
    /** A data set and the analysis that suits it. */
    record Trial(Analysis analysis, Table data) {
        Fit fit() {
            return analysis.fit(data);
        }
    }

    /** The family may be followed by a link or a structure of thresholds, as in "gaussian log". */
    static Trial of(String family, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int groups = random.nextInt(12, 41);
        int rows = groups * random.nextInt(6, 13);
        int kind = random.nextInt(TERMS.size());
        double[] intercepts = effects(random, groups, 1);
        double[] slopes = effects(random, groups, kind == 1 || kind == 4 ? 0.5 : 0);
        double[] others = effects(random, 7, kind == 2 || kind == 3 ? 0.7 : 0);
        Map<String, double[]> columns = new LinkedHashMap<>();
        Stream.of("y", "status", "x", "arm", "g", "h", "site").forEach(name -> columns.put(name, new double[rows]));
        for (int row = 0; row < rows; row++) {
            int group = row < groups ? row : random.nextInt(groups);
            int other = kind == 3 ? group % 7 : random.nextInt(7);
            double x = random.nextGaussian();
            int arm = random.nextInt(2);
            double predictor = (0.4 + slopes[group]) * x - 0.3 * arm + intercepts[group] + others[other];
            double[] values = {
                response(family, predictor, random), random.nextDouble() < 0.8 ? 1 : 0, x, arm, group, other, group % 7
            };
            int column = 0;
            for (double[] target : columns.values()) {
                target[row] = values[column++];
            }
        }
        return new Trial(
                analysis(family, " ~ x + arm + " + TERMS.get(kind)).threads(1),
                Table.of(columns.entrySet().stream()
                        .map(column -> Column.numeric(column.getKey(), column.getValue()))
                        .toList()));
    }

    private static Analysis analysis(String family, String terms) {
        String[] words = family.split(" ", -1);
        String response = switch (family) {
            case "cox" -> "Surv(y, status)";
            // Single outcomes would put the mode of some effect at the edge of the link's range.
            case "binomial identity" -> "cbind(y, 20 - y)";
            case "beta-binomial" -> "cbind(y, " + TRIALS + " - y)";
            default -> "y";
        };
        Analysis analysis = Dusky.formula(response + terms).family(words[0]);
        if (words.length == 1) {
            return analysis;
        }
        return words[0].equals("ordinal") ? analysis.option("thresholds", words[1]) : analysis.link(words[1]);
    }

    /** One time in five the variance is zero. */
    private static double[] effects(SplittableRandom random, int count, double typical) {
        double deviation = random.nextInt(5) == 0 ? 0 : typical * random.nextDouble(0.1, 1.5);
        return DoubleStream.generate(() -> deviation * random.nextGaussian())
                .limit(count)
                .toArray();
    }

    private static double response(String family, double predictor, SplittableRandom random) {
        double latent = predictor + Math.log(1 / random.nextDouble() - 1);
        return switch (family) {
            case "gaussian" -> predictor + random.nextGaussian();
            case "binomial" -> latent > 0 ? 1 : 0;
            case "ordinal" ->
                DoubleStream.of(-1, 0, 1.2)
                        .filter(threshold -> latent > threshold)
                        .count();
            case "gaussian log" -> Math.exp(1 + predictor / 3) + random.nextGaussian();
            case "gaussian sqrt" -> Math.pow(3 + predictor / 4, 2) + 1.5 * random.nextGaussian();
            case "gaussian inverse" -> 1 / (1 + predictor / 15) + 0.1 * random.nextGaussian();
            case "binomial cauchit" -> predictor + Math.tan(Math.PI * (random.nextDouble() - 0.5)) > 0 ? 1 : 0;
            case "binomial identity" ->
                random.doubles(20)
                        .filter(uniform -> uniform < 0.5 + predictor / 25)
                        .count();
            case "ordinal symmetric", "ordinal equidistant" ->
                DoubleStream.of(-1.6, -0.7, 0, 0.7, 1.6)
                        .filter(threshold -> latent > threshold)
                        .count();
            case "poisson" -> poisson(Math.exp(predictor + 0.5), random);
            case "negative-binomial" -> poisson(Math.exp(predictor + 1) * gamma(3, random) / 3, random);
            case "gamma" -> Math.exp(predictor) * gamma(3, random) / 3;
            case "beta" -> {
                double mean = 1 / (1 + Math.exp(-predictor / 2));
                double first = gamma(20 * mean, random);
                yield first / (first + gamma(20 * (1 - mean), random));
            }
            case "cox" -> Math.ceil(50 * random.nextExponential() / Math.exp(predictor));
            default -> otherResponse(family, predictor, latent, random);
        };
    }

    /** These need not follow their family exactly: real data do not either. */
    private static double otherResponse(String family, double predictor, double latent, SplittableRandom random) {
        if (family.startsWith("truncated-")) {
            double count = 0;
            while (count == 0) {
                count = response(family.substring("truncated-".length()), predictor + 0.5, random);
            }
            return count;
        }
        double mean = Math.exp(predictor + 1);
        return switch (family) {
            case "negative-binomial-1", "generalized-poisson" -> poisson(gamma(mean, random) + 1e-12, random);
            case "conway-maxwell-poisson" -> Math.floor((poisson(2 * mean, random) + random.nextInt(2)) / 2);
            case "beta-binomial" -> {
                double chance = response("beta", 2 * predictor, random);
                yield random.doubles(TRIALS).filter(uniform -> uniform < chance).count();
            }
            case "tweedie" -> {
                double claims = poisson(Math.sqrt(mean), random);
                yield claims == 0 ? 0 : gamma(claims, random) * Math.sqrt(mean);
            }
            case "student-t" -> predictor + random.nextGaussian() / Math.sqrt(gamma(2, random) / 2);
            case "log-normal" -> {
                double variance = Math.log1p(1 / (mean * mean));
                yield mean * Math.exp(Math.sqrt(variance) * random.nextGaussian() - variance / 2);
            }
            case "inverse-gaussian" -> {
                double half = 0.05 * mean * Math.pow(random.nextGaussian(), 2);
                double ratio = 1 + half + Math.sqrt(half * (half + 2));
                yield random.nextDouble() * (1 + ratio) < 1 ? mean * ratio : mean / ratio;
            }
            case "ordered-beta" ->
                Math.abs(latent) > 2.5 ? (latent > 0 ? 1 : 0) : response("beta", 2 * predictor, random);
            default -> throw new IllegalArgumentException(family);
        };
    }

    private static double gamma(double shape, SplittableRandom random) {
        return new GammaDistribution(new JDKRandomGenerator(random.nextInt()), shape, 1).sample();
    }

    private static double poisson(double mean, SplittableRandom random) {
        return new PoissonDistribution(new JDKRandomGenerator(random.nextInt()), mean, 1e-12, 10_000_000).sample();
    }
}
