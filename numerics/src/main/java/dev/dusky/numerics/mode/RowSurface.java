package dev.dusky.numerics.mode;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.predictors.PredictorsLikelihood;
import dev.dusky.numerics.effects.BlockPattern;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.linear.Workers;
import dev.dusky.spi.Density;
import dev.dusky.spi.Derivatives;
import dev.dusky.spi.IndependentLikelihood;
import dev.dusky.spi.MeanVarianceDensity;
import dev.dusky.spi.Parameter;
import dev.dusky.spi.ParameterDerivatives;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/** The surface of a likelihood with independent rows, whose curvature B is a diagonal of weights. */
public final class RowSurface implements Surface {
    private final IndependentLikelihood likelihood;
    private final BlockPattern pattern;
    private final Workers workers;
    private final double[] predictor;
    private final double[] score;
    private final double[] weights;
    private final double[] weightSlopes;
    private final double[] leverages;
    /** A normal prior on the further predictors' coefficients, which counts as part of the likelihood. */
    private final double[] furtherCentre;

    private final double furtherPrecision;
    private double[] parameters;
    private Density density;
    /** Whether the further predictors' curvature is to be replaced as B was. */
    private boolean isMadeConcave;

    RowSurface(
            IndependentLikelihood likelihood,
            int rowCount,
            BlockPattern pattern,
            Workers workers,
            double furtherPrecision) {
        this.likelihood = likelihood;
        this.furtherPrecision = furtherPrecision;
        int restrained = furtherPrecision > 0 && likelihood instanceof PredictorsLikelihood several
                ? several.coefficientCount
                : 0;
        furtherCentre = likelihood.parameters().stream()
                .limit(restrained)
                .mapToDouble(Parameter::start)
                .toArray();
        this.pattern = pattern;
        this.workers = workers;
        predictor = new double[rowCount];
        score = new double[rowCount];
        weights = new double[rowCount];
        weightSlopes = new double[rowCount];
        leverages = new double[rowCount];
        parameters =
                likelihood.parameters().stream().mapToDouble(Parameter::start).toArray();
        density = likelihood.given(parameters.clone());
    }

    @Override
    public double expand(double[] at, double[] values) {
        return expand(at, values, (from, to) -> {});
    }
    /** Sets each range of the predictor just before it is used, while it is in the cache. */
    @Override
    public double expand(double[] at, double[] values, Workers.RowTask setPredictor) {
        isMadeConcave = false;
        if (!Arrays.equals(values, parameters)) {
            parameters = values.clone();
            density = likelihood.given(values.clone());
        }
        double prior = 0;
        for (int j = 0; j < furtherCentre.length; j++) {
            prior += priorSlope(j) * (parameters[j] - furtherCentre[j]) / 2;
        }
        return prior
                + workers.sum(at.length, (from, to) -> {
                    setPredictor.over(from, to);
                    System.arraycopy(at, from, predictor, from, to - from);
                    return evaluate(from, to);
                });
    }

    @Override
    public double[] score() {
        return score;
    }

    @Override
    public Optional<RowSurface> rows() {
        return Optional.of(this);
    }

    /** The diagonal of B. */
    public double[] weights() {
        return weights;
    }

    /** The derivative of each weight in its row's predictor. */
    public double[] weightSlopes() {
        return weightSlopes;
    }

    public Density density() {
        return density;
    }

    @Override
    public void curvatureTimes(double[] vector, double[] product) {
        workers.forRows(vector.length).split(vector.length, (from, to) -> curvatureTimes(vector, product, from, to));
    }

    @Override
    public double[] curvatureTimes(double[] vector, double[] product, BiFunction<Integer, Integer, double[]> sums) {
        return workers.forRows(vector.length).sums(vector.length, (from, to) -> {
            curvatureTimes(vector, product, from, to);
            return sums.apply(from, to);
        });
    }

    private void curvatureTimes(double[] vector, double[] product, int from, int to) {
        for (int row = from; row < to; row++) {
            product[row] = weights[row] * vector[row];
        }
    }

    @Override
    public double[] projectCurvature() {
        return pattern.crossProducts(weights);
    }

    @Override
    public void makeConcave() {
        isMadeConcave = likelihood instanceof PredictorsLikelihood;
        Arrays.setAll(weights, row -> Math.abs(weights[row]));
    }

    @Override
    public void useExpectedCurvature() {
        if (density instanceof MeanVarianceDensity moments) {
            Arrays.setAll(weights, row -> moments.expectedCurvature(row, predictor[row]));
        }
    }

    @Override
    public double pearson() {
        double sum = 0;
        for (int row = 0; row < score.length; row++) {
            sum += weights[row] > 0 ? score[row] * score[row] / weights[row] : 0;
        }
        return sum;
    }

    @Override
    public void traceGradient(double[] covariance, double[] result) {
        pattern.quadraticForms(covariance, leverages);
        for (int row = 0; row < result.length; row++) {
            result[row] = leverages[row] * weightSlopes[row];
        }
    }

    /** The diagonal of Z C Z' for the C last given to {@link #traceGradient}. */
    public double[] leverages() {
        return leverages;
    }

    /** The derivatives of the sum over rows of share * log-density - variance * weight / 2 + shift * score. */
    public ParameterScore parameterScore(double[] variances, double[] shifts, double share) {
        int count = parameters.length;
        ParameterScore total = new ParameterScore(new double[count], new double[count][count]);
        class Sum implements ParameterDerivatives {
            private final double[] rowGradient = new double[count];
            private int row;

            @Override
            public void first(int parameter, double ofLogDensity, double ofScore, double ofCurvature) {
                total.gradient()[parameter] +=
                        share * ofLogDensity - variances[row] * ofCurvature / 2 + shifts[row] * ofScore;
                rowGradient[parameter] = ofLogDensity;
            }

            @Override
            public void second(int parameter, int other, double ofLogDensity) {}
        }
        Sum sum = new Sum();
        for (; count > 0 && sum.row < predictor.length; sum.row++) {
            Arrays.fill(sum.rowGradient, 0);
            density.differentiate(sum.row, predictor[sum.row], sum);
            for (int j = 0; j < count; j++) {
                if (sum.rowGradient[j] != 0) {
                    Vectors.add(total.information()[j], sum.rowGradient[j], sum.rowGradient);
                }
            }
        }
        for (int j = 0; j < furtherCentre.length; j++) {
            total.gradient()[j] += share * priorSlope(j);
            total.information()[j][j] += furtherPrecision;
        }
        return total;
    }

    @Override
    public ParameterScore parameterScore(double[] shifts, double share) {
        return parameterScore(leverages, shifts, share);
    }

    @Override
    public Locations locations(int[] indices) {
        int count = indices.length;
        if (isMadeConcave) {
            // The outer products of the rows' gradients are positive whatever the point (Berndt and others 1974).
            ParameterScore plain = parameterScore(new double[predictor.length], new double[predictor.length], 1);
            return new Locations(
                    Matrices.select(plain.gradient(), indices),
                    new double[count][predictor.length],
                    Matrices.select(plain.information(), indices));
        }
        Locations total =
                new Locations(new double[count], new double[count][predictor.length], new double[count][count]);
        int[] places = IntStream.range(0, parameters.length)
                .map(parameter -> Arrays.binarySearch(indices, parameter))
                .toArray();
        class Sum implements ParameterDerivatives {
            private int row;

            @Override
            public void first(int parameter, double ofLogDensity, double ofScore, double ofCurvature) {
                if (places[parameter] >= 0) {
                    total.gradient()[places[parameter]] += ofLogDensity;
                    total.cross()[places[parameter]][row] = -ofScore;
                }
            }

            @Override
            public void second(int parameter, int other, double ofLogDensity) {
                if (places[parameter] >= 0 && places[other] >= 0) {
                    total.curvature()[places[parameter]][places[other]] -= ofLogDensity;
                    total.curvature()[places[other]][places[parameter]] -= parameter == other ? 0 : ofLogDensity;
                }
            }
        }
        Sum sum = new Sum();
        for (; count > 0 && sum.row < predictor.length; sum.row++) {
            density.differentiate(sum.row, predictor[sum.row], sum);
        }
        for (int j = 0; j < furtherCentre.length; j++) {
            total.gradient()[j] += priorSlope(j);
            total.curvature()[j][j] += furtherPrecision;
        }
        return total;
    }

    private double priorSlope(int coefficient) {
        return furtherPrecision * (furtherCentre[coefficient] - parameters[coefficient]);
    }

    private double evaluate(int from, int to) {
        Density rows = density;
        Derivatives derivatives = new Derivatives();
        double sum = 0;
        for (int row = from; row < to; row++) {
            sum += rows.evaluate(row, predictor[row], derivatives);
            score[row] = derivatives.score();
            weights[row] = derivatives.curvature();
            weightSlopes[row] = derivatives.curvatureSlope();
        }
        return sum;
    }
}
