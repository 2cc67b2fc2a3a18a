package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.Design;
import dev.dusky.fit.EffectScale;
import dev.dusky.fit.Fit;
import dev.dusky.fit.ParameterKey;
import dev.dusky.formula.ResidualDesign;
import dev.dusky.internal.arrays.Quantiles;
import dev.dusky.internal.designs.Frequencies;
import dev.dusky.internal.predictors.PredictorsLikelihood;
import dev.dusky.numerics.residual.ResidualModel;
import dev.dusky.numerics.results.FamilyParameters;
import dev.dusky.numerics.results.FittedEffects;
import dev.dusky.spi.Density;
import dev.dusky.spi.IndependentLikelihood;
import java.util.Arrays;
import java.util.Comparator;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;

/**
 * Residuals that are about standard normal if a model holds, given its predicted effects. For a linear normal model a
 * score is the residual in standard deviations. For any other it is the normal quantile of the response's randomised
 * place in its own distribution (Dunn and Smyth, 1996).
 */
public final class NormalScores {
    private static final int MOST_SIMULATED = 5000;
    private static final int SUSPECTS = 50;
    private static final int FIRST_DRAWS = 250;
    private static final int MOST_DRAWS = 25_000;

    /** A tail with fewer draws than this in it gets ten times as many. */
    private static final int ENOUGH_BEYOND = 10;

    private final IndependentLikelihood likelihood;
    private final Density density;
    private final double[] predictor;
    private final double[] frequencies;

    private NormalScores(Fit fit, Design design) {
        likelihood = (IndependentLikelihood) design.likelihood();
        double[] own = FamilyParameters.of(fit, design);
        density = likelihood instanceof PredictorsLikelihood several
                ? several.given(own, FittedEffects.further(fit, design))
                : likelihood.given(own);
        predictor = FittedEffects.predictor(fit, design);
        frequencies = Frequencies.of(design);
    }

    /** Whether a fit gives its rows distributions of their own, as no marginal, partial or quasi-likelihood does. */
    public static boolean exist(Fit fit) {
        return fit.design()
                .filter(design -> design.likelihood() instanceof IndependentLikelihood
                        && fit.scale() == EffectScale.CONDITIONAL_LINK
                        && !design.features().contains(ResidualDesign.NO_RESIDUAL)
                        && (fit.dispersion().isEmpty()
                                || ResidualModel.isNeeded(design)
                                || FamilyParameters.keys(design.likelihood()).contains(ParameterKey.dispersion())))
                .isPresent();
    }

    /** Whether the scores are residuals in standard deviations, and so need no simulation. */
    public static boolean areExact(Fit fit) {
        Design design = Targets.design(fit, "residuals");
        return ResidualModel.isNeeded(design)
                || (PredictorsLikelihood.isLinearNormal(design) && !Frequencies.isTabulated(design));
    }

    /**
     * For each observation, the number of its {@code row} in the data, its {@code fitted} mean and its {@code score}.
     * Where scores are simulated for more than 5,000 observations, that many are drawn at random, and the 50 rows with
     * the largest Pearson residuals are added; {@code sampled} is 0 for those, and otherwise 1.
     *
     * @throws InputException unless they {@link #exist}
     */
    public static Table of(Fit fit, long seed) {
        Design design = Targets.design(fit, "residuals");
        if (!exist(fit)) {
            throw new InputException(Code.NOT_APPLICABLE, "This fit gives its rows no distributions of their own.");
        }
        Table residuals = Residuals.of(fit);
        double[] pearson = residuals.column("pearson").numbers();
        if (areExact(fit)) {
            double deviation = Math.sqrt(fit.dispersion().orElse(1));
            double[] scores = ResidualModel.isNeeded(design)
                    ? residuals.column("normalised").numbers()
                    : Arrays.stream(pearson)
                            .map(residual -> deviation > 0 ? residual / deviation : Double.NaN)
                            .toArray();
            return table(residuals, IntStream.range(0, scores.length).toArray(), scores, scores.length);
        }
        NormalScores scores = new NormalScores(fit, design);
        SplittableRandom random = new SplittableRandom(seed);
        int[] sample = scores.sample(random);
        int[] rows = IntStream.concat(Arrays.stream(sample), scores.suspects(pearson, sample))
                .toArray();
        return table(
                residuals,
                rows,
                Arrays.stream(rows)
                        .mapToDouble(row -> scores.score(row, random))
                        .toArray(),
                sample.length);
    }

    private static Table table(Table residuals, int[] rows, double[] scores, int sampled) {
        return Table.of(
                residuals.column("row").select(rows),
                residuals.column("fitted").select(rows),
                Column.numeric("score", scores),
                Column.numeric(
                        "sampled",
                        IntStream.range(0, rows.length)
                                .mapToDouble(i -> i < sampled ? 1 : 0)
                                .toArray()));
    }

    /** The rows of one observation from each of some equal stretches, which is every one if they are few. */
    private int[] sample(RandomGenerator random) {
        double total = Arrays.stream(frequencies).sum();
        int[] rows = new int[(int) Math.min(MOST_SIMULATED, Math.max(frequencies.length, Math.rint(total)))];
        int row = 0;
        double passed = frequencies[0];
        for (int i = 0; i < rows.length; i++) {
            double place = (i + random.nextDouble()) * total / rows.length;
            while (passed <= place && row < frequencies.length - 1) {
                passed += frequencies[++row];
            }
            rows[i] = row;
        }
        return rows;
    }

    /** The rows with the largest residuals, if the sample has missed them. */
    private IntStream suspects(double[] pearson, int[] sample) {
        double[] sizes = IntStream.range(0, pearson.length)
                .mapToDouble(row -> Double.isNaN(pearson[row])
                        ? Math.abs(Residuals.deviance(density, row, predictor[row])) / Math.sqrt(frequencies[row])
                        : Math.abs(pearson[row]) / Math.sqrt(frequencies[row]))
                .toArray();
        double least = Quantiles.of(sizes, Math.max(0, 1 - (double) SUSPECTS / sizes.length))[0];
        return IntStream.range(0, sizes.length)
                .filter(row -> sizes[row] >= least && Arrays.binarySearch(sample, row) < 0)
                .boxed()
                .sorted(Comparator.comparingDouble(row -> -sizes[row]))
                .limit(SUSPECTS)
                .mapToInt(row -> row);
    }

    /**
     * A rank among draws cannot tell how far beyond all of them a response lies. There the signed root of the deviance
     * stands in, which is the first term of the saddlepoint approximation to the score.
     */
    private double score(int row, RandomGenerator random) {
        double observed = likelihood.observed(row);
        double share = random.nextDouble();
        int below = 0;
        int equal = 0;
        int draws = 0;
        double rank;
        do {
            for (int wanted = Math.max(FIRST_DRAWS, 10 * draws); draws < wanted; draws++) {
                double draw = density.simulate(row, predictor[row], random);
                below += draw < observed ? 1 : 0;
                equal += draw == observed ? 1 : 0;
            }
            rank = below + share * (equal + 1);
        } while (draws < MOST_DRAWS && Math.min(rank, draws + 1 - rank) < ENOUGH_BEYOND);
        double score = Math.sqrt(2) * Erf.erfInv(2 * rank / (draws + 1) - 1);
        if (equal > 0 || (below > 0 && below < draws)) {
            return score;
        }
        double root = Math.abs(Residuals.deviance(density, row, predictor[row])) / Math.sqrt(frequencies[row]);
        double least = Math.sqrt(2) * Erf.erfInv(1 - 2.0 / (draws + 1));
        return Math.copySign(Double.isFinite(root) ? Math.max(root, least) : Math.abs(score), score);
    }
}
