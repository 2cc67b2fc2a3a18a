package dev.dusky.numerics.results;

import dev.dusky.design.Design;
import dev.dusky.design.Predictor;
import dev.dusky.design.RandomTerm;
import dev.dusky.fit.Fit;
import dev.dusky.fit.ParameterKey;
import dev.dusky.fit.RandomEffects;
import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.fits.EffectsOnRows;
import dev.dusky.internal.fits.EffectsUncertainty;
import dev.dusky.internal.fits.WholeFit;
import dev.dusky.internal.predictors.PredictorBasis;
import dev.dusky.internal.predictors.PredictorsLikelihood;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.residual.ResidualMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A conditional fit on its own rows, recomputed from what it reports, so that it serves for every method. */
public final class FittedEffects {
    private FittedEffects() {}

    /** The mean's predictor in each row with no random effects, but with the offset. */
    public static double[] fixedPart(Fit fit, Design design) {
        return EffectsOnRows.fixedPart(fit, design);
    }

    /** The mean's predictor in each row, with the predicted random effects. */
    public static double[] predictor(Fit fit, Design design) {
        double[] predictor = fixedPart(fit, design);
        List<RandomEffects> terms = WholeFit.of(fit).randomEffects();
        for (int t = 0; t < terms.size(); t++) {
            if (design.randomTerms().get(t).predictor() == Predictor.MEAN) {
                addEffects(predictor, design.randomTerms().get(t), terms.get(t).predictions());
            }
        }
        return predictor;
    }

    /** What the predicted random effects add to each further predictor that has any. */
    public static Map<Predictor, double[]> further(Fit fit, Design design) {
        return further(
                design,
                WholeFit.of(fit).randomEffects().stream()
                        .map(RandomEffects::predictions)
                        .toList());
    }

    /** The same for any effects, given for every term. */
    public static Map<Predictor, double[]> further(Design design, List<double[][]> effects) {
        Map<Predictor, double[]> added = new EnumMap<>(Predictor.class);
        for (int t = 0; t < effects.size(); t++) {
            RandomTerm term = design.randomTerms().get(t);
            if (term.predictor() != Predictor.MEAN) {
                addEffects(
                        added.computeIfAbsent(term.predictor(), absent -> new double[design.rowCount()]),
                        term,
                        effects.get(t));
            }
        }
        return added;
    }

    /** Adds a term's part, for effects given by level and then coefficient. */
    public static void addEffects(double[] predictor, RandomTerm term, double[][] effects) {
        EffectsOnRows.add(predictor, term, effects);
    }

    /** The shape of a term's kernel in a whole fit; empty if the fit ran away. */
    public static double[] shape(Fit fit, int term) {
        return fit.rawParameters().stream()
                .flatMapToDouble(raw -> IntStream.range(0, raw.keys().size())
                        .filter(j -> raw.keys().get(j).kind() == ParameterKey.Kind.STRUCTURE
                                && raw.keys().get(j).term() == term)
                        .mapToDouble(j -> raw.values()[j]))
                .skip(1)
                .toArray();
    }

    /** From the working model at the predictions. There is none unless the effects are normal. */
    public static Optional<EffectsUncertainty> uncertainty(Fit shown) {
        return Linearisation.of(shown).map(FittedEffects::uncertainty);
    }

    private static EffectsUncertainty uncertainty(Linearisation at) {
        Workspace workspace = at.workspace();
        TermMatrices factors = at.factors();
        List<double[]> weighted = at.residual()
                .map(covariance -> crossCurvatures(workspace, covariance))
                .orElseGet(() -> crossCurvatures(workspace));
        double[][] slopes = weighted.stream()
                .map(column -> workspace.system.solve(
                        workspace.random.factorTransposeTimes(factors, workspace.random.transposeTimes(column))))
                .toArray(double[][]::new);
        double[] values =
                Vectors.sum(workspace.pattern.transform(at.matrix(), factors), 1, workspace.pattern.precision());
        int[] lower = IntStream.range(0, values.length)
                .filter(entry -> workspace.pattern.rows[entry] >= workspace.pattern.columns[entry])
                .toArray();
        return new EffectsUncertainty(
                at.userFactors(),
                Arrays.stream(lower).map(entry -> workspace.pattern.rows[entry]).toArray(),
                Arrays.stream(lower)
                        .map(entry -> workspace.pattern.columns[entry])
                        .toArray(),
                Matrices.select(values, lower),
                Matrices.scale(slopes, at.multiple()));
    }

    /** Minus the second derivatives in the rows' predictors and each fixed effect, as that is reported. */
    private static List<double[]> crossCurvatures(Workspace workspace) {
        double[][] ofLocations =
                workspace.surface.locations(workspace.fixed.locations()).cross();
        List<double[]> weighted = new ArrayList<>(List.of(ofLocations));
        if (workspace.design.likelihood() instanceof PredictorsLikelihood several) {
            for (PredictorBasis part : several.parts) {
                for (int j = 0; j < part.size(); j++) {
                    double[] sum = workspace.rowVector();
                    for (int i = 0; i <= j; i++) {
                        Vectors.add(sum, part.basis().triangle()[i][j], ofLocations[part.first() + i]);
                    }
                    weighted.set(part.first() + j, sum);
                }
            }
        }
        for (double[] column : workspace.design.fixedColumns()) {
            double[] product = workspace.rowVector();
            workspace.surface.curvatureTimes(column, product);
            weighted.add(product);
        }
        return weighted;
    }

    /** The same under a residual structure, where the expected information links the effects with the mean alone. */
    private static List<double[]> crossCurvatures(Workspace workspace, ResidualMatrix residual) {
        return Stream.concat(
                        Stream.generate(workspace::rowVector).limit(workspace.fixed.locations().length),
                        Arrays.stream(workspace.design.fixedColumns()).map(residual::solve))
                .toList();
    }
}
