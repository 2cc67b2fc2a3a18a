package dev.dusky.numerics.results;

import dev.dusky.design.Design;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.design.RandomTerm;
import dev.dusky.fit.Fit;
import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.fits.EffectsUncertainty;
import dev.dusky.numerics.linear.CovarianceRoot;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.spi.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/** A conditional fit on its own rows, recomputed from what it reports, so that it serves for every method. */
public final class FittedEffects {
    private FittedEffects() {}

    /** The predictor of each row, with the predicted random effects. */
    public static double[] predictor(Fit fit, Design design) {
        double[] predictor = design.offset();
        double[][] columns = design.fixedColumns();
        for (int j = 0; j < columns.length; j++) {
            Vectors.add(
                    predictor,
                    fit.fixedEffects()
                            .get(fit.fixedEffects().size() - columns.length + j)
                            .estimate(),
                    columns[j]);
        }
        for (int t = 0; t < design.randomTerms().size(); t++) {
            addEffects(
                    predictor,
                    design.randomTerms().get(t),
                    fit.randomEffects().get(t).predictions());
        }
        return predictor;
    }

    /** Adds a term's part, for effects given by level and then coefficient. */
    public static void addEffects(double[] predictor, RandomTerm term, double[][] effects) {
        int[] levels = term.levelOfRows();
        double[][] columns = term.columns();
        for (int c = 0; c < columns.length; c++) {
            for (int row = 0; row < predictor.length; row++) {
                predictor[row] += columns[c][row] * effects[levels[row]][c];
            }
        }
    }

    /** From the working model at the predictions. There is none unless the effects are normal. */
    public static Optional<EffectsUncertainty> uncertainty(Fit fit) {
        if (fit.design().isEmpty() || fit.effectsDistribution().kind() != EffectsDistribution.Kind.NORMAL) {
            return Optional.empty();
        }
        Design design = fit.design().get();
        Workspace workspace = new Workspace(design, fit.settings());
        TermMatrices userFactors = TermMatrices.of(fit.randomEffects().stream()
                .map(term -> CovarianceRoot.of(term.covariance()))
                .filter(Objects::nonNull)
                .toList());
        if (userFactors.termCount() < fit.randomEffects().size()
                || !Double.isFinite(
                        workspace.surface.expand(predictor(fit, design), FamilyParameters.of(fit, design)))) {
            return Optional.empty();
        }
        workspace.surface.makeConcave();
        TermMatrices factors = TermMatrices.of(
                userFactors.termCount(),
                t -> Matrices.multiply(workspace.random.terms().get(t).triangle, userFactors.get(t)));
        // A quasi-likelihood's dispersion divides the curvature; a family's own is in it already.
        boolean ownDispersion = design.likelihood().parameters().stream()
                .anyMatch(parameter -> parameter.role() == Parameter.Role.DISPERSION);
        double multiple = ownDispersion ? 1 : 1 / fit.dispersion().orElse(1);
        double[] matrix = workspace.surface.projectCurvature();
        Vectors.scale(matrix, multiple);
        if (!workspace.system.factor(matrix, factors)) {
            return Optional.empty();
        }
        List<double[]> weighted = new ArrayList<>(
                List.of(workspace.surface.locations(workspace.fixed.locations()).cross()));
        for (double[] column : design.fixedColumns()) {
            workspace.surface.curvatureTimes(column.clone(), column);
            weighted.add(column);
        }
        double[][] slopes = weighted.stream()
                .map(column -> workspace.system.solve(
                        workspace.random.factorTransposeTimes(factors, workspace.random.transposeTimes(column))))
                .toArray(double[][]::new);
        double[] values = Vectors.sum(workspace.pattern.transform(matrix, factors), 1, workspace.pattern.precision());
        int[] lower = IntStream.range(0, values.length)
                .filter(entry -> workspace.pattern.rows[entry] >= workspace.pattern.columns[entry])
                .toArray();
        return Optional.of(new EffectsUncertainty(
                userFactors,
                Arrays.stream(lower).map(entry -> workspace.pattern.rows[entry]).toArray(),
                Arrays.stream(lower)
                        .map(entry -> workspace.pattern.columns[entry])
                        .toArray(),
                Matrices.select(values, lower),
                Matrices.scale(slopes, multiple)));
    }
}
