package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.design.Design;
import dev.dusky.design.Predictor;
import dev.dusky.design.RandomTerm;
import dev.dusky.fit.ParameterKey;
import dev.dusky.formula.FixedColumns;
import dev.dusky.formula.ResidualDesign;
import dev.dusky.internal.arrays.MatrixColumn;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.fits.ParameterValues;
import dev.dusky.internal.fits.Thresholds;
import dev.dusky.internal.predictors.PredictorsLikelihood;
import dev.dusky.numerics.effects.KernelLevels;
import dev.dusky.numerics.effects.RandomDesign;
import dev.dusky.numerics.effects.TermBlock;
import dev.dusky.numerics.linear.CovarianceRoot;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.linear.Workers;
import dev.dusky.numerics.residual.ResidualMatrix;
import dev.dusky.numerics.residual.ResidualModel;
import dev.dusky.numerics.results.FamilyParameters;
import dev.dusky.numerics.results.FittedEffects;
import dev.dusky.numerics.results.FittedResiduals;
import dev.dusky.spi.Density;
import dev.dusky.spi.IndependentLikelihood;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The prepared form of a {@link Simulator}. */
final class ResponseSampler {
    private final Design design;
    private final Density density;
    private final double[] own;
    private final double[] fixedPart;
    private final List<double[][]> roots = new ArrayList<>();
    private final RandomDesign effects;
    private final DrawSampler draws;
    private final Optional<ResidualMatrix> residual;

    ResponseSampler(Generator generator) {
        design = generator.design();
        ParameterValues values = generator.values();
        if (!(values.find(ParameterKey.dispersion()).orElse(1) >= 0)) {
            throw new InputException(Code.SETTING, "The dispersion cannot be negative.");
        }
        own = FamilyParameters.at(design, values, generator.family());
        int[] locations = IntStream.range(0, own.length)
                .filter(j -> FamilyParameters.keys(design.likelihood()).get(j).kind() == ParameterKey.Kind.THRESHOLD)
                .toArray();
        double[] thresholds = Thresholds.of(design.model(), design.likelihood().categories(), locations.length)
                .at(Arrays.stream(locations).mapToDouble(j -> own[j]).toArray());
        if (IntStream.range(1, thresholds.length).anyMatch(i -> thresholds[i] <= thresholds[i - 1])) {
            throw new InputException(Code.SETTING, "The thresholds must increase.");
        }
        density = ((IndependentLikelihood) design.likelihood()).given(own);
        fixedPart = design.offset();
        List<MatrixColumn> columns = FixedColumns.of(design);
        IntStream.range(0, columns.size())
                .forEach(j -> columns.get(j).addTo(fixedPart, values.get(ParameterKey.coefficient(j))));
        for (RandomTerm term : design.randomTerms()) {
            double[][] root = CovarianceRoot.of(
                    values.covariance(roots.size(), term.columnNames().size()));
            if (root == null) {
                throw new InputException(
                        Code.SETTING,
                        "The variances and covariances of '" + term.group() + "' are not those of any distribution.");
            }
            roots.add(root);
        }
        effects = new RandomDesign(design.randomTerms(), design.rowCount(), Workers.SERIAL);
        for (int t = 0; t < roots.size(); t++) {
            KernelLevels kernel = effects.terms().get(t).kernel;
            if (kernel != null && !kernel.moveTo(KernelShapes.of(kernel.covariance, values, t))) {
                throw new InputException(
                        Code.SETTING,
                        "The correlations of "
                                + kernel.covariance.places().extent().label() + " are not those of any distribution.");
            }
        }
        draws = new DrawSampler(design, values);
        residual = ResidualDesign.of(design).map(any -> FittedResiduals.at(design, values, generator.residual()));
    }

    double[] draw(RandomGenerator random) {
        double[] spherical = DoubleStream.generate(random::nextGaussian)
                .limit(effects.columnCount())
                .toArray();
        synchronized (effects) {
            effects.relate(spherical);
        }
        List<double[][]> drawn = new ArrayList<>();
        for (TermBlock term : effects.terms()) {
            double[][] root = roots.get(drawn.size());
            drawn.add(IntStream.range(0, term.levelCount)
                    .map(level -> term.offset + level * term.width)
                    .mapToObj(
                            first -> Matrices.multiply(root, Arrays.copyOfRange(spherical, first, first + term.width)))
                    .toArray(double[][]::new));
        }
        draws.apply(drawn, random);
        double[] predictor = fixedPart.clone();
        Map<Predictor, double[]> further = FittedEffects.further(design, drawn);
        Density rows = further.isEmpty() ? density : ((PredictorsLikelihood) design.likelihood()).given(own, further);
        IntStream.range(0, drawn.size())
                .filter(t -> design.randomTerms().get(t).predictor() == Predictor.MEAN)
                .forEach(t ->
                        FittedEffects.addEffects(predictor, design.randomTerms().get(t), drawn.get(t)));
        if (ResidualModel.isNeeded(design)) {
            residual.ifPresent(matrix -> Vectors.add(
                    predictor,
                    1,
                    matrix.correlate(DoubleStream.generate(random::nextGaussian)
                            .limit(predictor.length)
                            .toArray())));
            return predictor;
        }
        DoubleUnaryOperator inverseLink = design.model().inverseLink(design.link());
        for (int row = 0; row < predictor.length; row++) {
            if (!Double.isFinite(inverseLink.applyAsDouble(predictor[row]))) {
                throw new InputException(
                        Code.NOT_APPLICABLE,
                        "A simulated mean lies outside the range of the " + design.link() + " link.");
            }
            predictor[row] = rows.simulate(row, predictor[row], random);
        }
        return predictor;
    }
}
