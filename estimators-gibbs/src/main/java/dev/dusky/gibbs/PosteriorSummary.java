package dev.dusky.gibbs;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Table;
import dev.dusky.design.Design;
import dev.dusky.design.RandomTerm;
import dev.dusky.fit.Estimate;
import dev.dusky.fit.Fit;
import dev.dusky.fit.FitBuilder;
import dev.dusky.fit.ParameterKey;
import dev.dusky.fit.ParameterName;
import dev.dusky.fit.PosteriorDraws;
import dev.dusky.fit.RandomEffects;
import dev.dusky.fit.Warning;
import dev.dusky.internal.arrays.Quantiles;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.fits.EffectsUncertainty;
import dev.dusky.internal.tables.TableBuilder;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.linear.Workers;
import dev.dusky.numerics.results.FittedEffects;
import dev.dusky.spi.Parameter;
import dev.dusky.spi.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** The draws of all chains, with their medians, intervals and diagnostics. */
final class PosteriorSummary {

    /** The limit of Vehtari et al. (2021). */
    private static final double POOR_R_HAT = 1.01;

    /** An older and laxer limit; past it the chains plainly disagree. */
    private static final double FAILED_R_HAT = 1.05;

    private final List<Recorder> chains;
    private final List<ParameterName> names;
    /** By quantity, with the chains one after another. */
    private final double[][] draws;

    private final Diagnostics[] diagnostics;

    PosteriorSummary(List<Recorder> chains, Workers workers) {
        this.chains = chains;
        names = chains.get(0).summaries.names();
        draws = Matrices.transpose(
                chains.stream().flatMap(chain -> chain.draws.stream()).toArray(double[][]::new));
        diagnostics = new Diagnostics[draws.length];
        workers.run(
                draws.length,
                j -> diagnostics[j] = Diagnostics.of(chains.stream()
                        .map(chain -> chain.draws.stream()
                                .mapToDouble(draw -> draw[j])
                                .toArray())
                        .toArray(double[][]::new)));
    }

    double leastEffectiveSize() {
        return Arrays.stream(diagnostics)
                .mapToDouble(Diagnostics::effectiveSize)
                .min()
                .orElse(Double.POSITIVE_INFINITY);
    }

    FitBuilder report(String method, Design design, Settings settings, int fixedCount, int target) {
        FitBuilder fit = Fit.builder(method, design, settings);
        double[] medians = Arrays.stream(draws)
                .mapToDouble(values -> Quantiles.of(values, 0.5)[0])
                .toArray();
        int jointCount = fixedCount
                + design.randomTerms().stream()
                        .mapToInt(term -> term.columnNames().size())
                        .map(width -> width * (width + 1) / 2)
                        .sum();
        double[][] centred = Arrays.stream(draws, 0, jointCount)
                .map(values -> {
                    double mean = Vectors.mean(values);
                    return Arrays.stream(values).map(value -> value - mean).toArray();
                })
                .toArray(double[][]::new);
        double[][] covariance = Matrices.scale(Matrices.outer(centred, centred), 1.0 / (total() - 1));
        if (!Double.isFinite(Matrices.dot(covariance, covariance))) {
            throw new InputException(
                    Code.NOT_ESTIMABLE,
                    "The chains ran off to infinity, so the posterior is not proper. Use proper priors.");
        }
        fit.fixedEffects(
                        names.stream()
                                .limit(fixedCount)
                                .map(ParameterName::label)
                                .toList(),
                        Arrays.copyOf(medians, fixedCount),
                        Matrices.select(
                                covariance, IntStream.range(0, fixedCount).toArray()))
                .jointCovariance(covariance);
        addTerms(fit, design, medians, covariance, fixedCount);
        fit.capability(EffectsUncertainty.Source.class, FittedEffects::uncertainty);
        for (int j = jointCount; j < names.size(); j++) {
            if (names.get(j).key().kind() == ParameterKey.Kind.FAMILY) {
                fit.parameter(names.get(j).label(), medians[j]);
            }
            if (names.get(j).key().kind() == ParameterKey.Kind.DISPERSION) {
                fit.dispersion(medians[j]).dispersionStandardError(Math.sqrt(Vectors.variance(draws[j])));
            }
        }
        double worst = Arrays.stream(diagnostics)
                .mapToDouble(Diagnostics::splitRHat)
                .max()
                .orElse(1);
        if (!(worst <= POOR_R_HAT) || leastEffectiveSize() < target) {
            fit.warning(new Warning(
                    "poor-mixing",
                    String.format(
                            Locale.ROOT,
                            "The chains mix poorly: split R-hat reaches %.3f, and the least effective "
                                    + "size is %.0f of the %d wanted. Raise max-draws or warm-up.",
                            worst,
                            Math.floor(leastEffectiveSize()),
                            target)));
        }
        if (!(worst <= FAILED_R_HAT)) {
            fit.notConverged("the chains disagree");
        }
        PosteriorDraws drawn = PosteriorDraws.of(names, chains.size(), draws);
        return fit.parameter("effectiveSize", Math.floor(leastEffectiveSize()))
                .parameter("splitRHat", worst)
                .table("posterior", summaryTable())
                .table("draws", drawn.table())
                .capability(PosteriorDraws.class, drawn);
    }

    private void addTerms(FitBuilder fit, Design design, double[] medians, double[][] joint, int fixedCount) {
        int entry = fixedCount;
        int effect = 0;
        int reported = joint.length;
        for (RandomTerm term : design.randomTerms()) {
            int width = term.columnNames().size();
            double[][] covariance = new double[width][width];
            double[][] errors = new double[width][width];
            for (int i = 0; i < width; i++) {
                for (int j = 0; j <= i; j++, entry++) {
                    covariance[i][j] = medians[entry];
                    covariance[j][i] = medians[entry];
                    errors[i][j] = Math.sqrt(joint[entry][entry]);
                    errors[j][i] = errors[i][j];
                }
            }
            double[][] means = new double[term.levels().size()][width];
            double[][] deviations = new double[means.length][width];
            for (int at = 0; at < means.length * width; at++, effect++) {
                int index = effect;
                double mean = chains.stream()
                                .mapToDouble(chain -> chain.effectSums[index])
                                .sum()
                        / total();
                means[at / width][at % width] = mean;
                deviations[at / width][at % width] = Math.sqrt(Math.max(
                        0,
                        chains.stream()
                                                .mapToDouble(chain -> chain.effectSquares[index])
                                                .sum()
                                        / total()
                                - mean * mean));
            }
            List<Estimate> parameters = new ArrayList<>();
            double[] start = term.covariance().parameters().stream()
                    .mapToDouble(Parameter::start)
                    .toArray();
            // By position, because two terms of one group may report the same name.
            for (String name : term.covariance().report(start, 1).keySet()) {
                parameters.add(new Estimate(
                        name, medians[reported], OptionalDouble.of(Math.sqrt(Vectors.variance(draws[reported])))));
                reported++;
            }
            fit.randomEffects(RandomEffects.builder(term, covariance, means, deviations)
                    .covarianceStandardErrors(errors)
                    .parameters(parameters)
                    .build());
        }
    }

    private Table summaryTable() {
        TableBuilder table =
                new TableBuilder(List.of("quantity"), "median", "lower", "upper", "effectiveSize", "splitRHat");
        for (int j = 0; j < draws.length; j++) {
            double[] quantiles = Quantiles.of(draws[j], 0.5, 0.025, 0.975);
            table.add(
                    List.of(names.get(j).name()),
                    quantiles[0],
                    quantiles[1],
                    quantiles[2],
                    Math.floor(diagnostics[j].effectiveSize()),
                    diagnostics[j].splitRHat());
        }
        return table.build();
    }

    private int total() {
        return chains.size() * chains.get(0).draws.size();
    }
}
