package dev.dusky.numerics.mode;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.predictors.PredictorBasis;
import dev.dusky.internal.predictors.PredictorsDensity;
import dev.dusky.internal.predictors.PredictorsLikelihood;
import dev.dusky.internal.predictors.RowExpansion;
import dev.dusky.numerics.effects.BlockPattern;
import dev.dusky.numerics.effects.RandomDesign;
import dev.dusky.numerics.linear.Workers;
import dev.dusky.spi.Parameter;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/**
 * The surface of independent rows with random terms in several predictors. A vector over the rows has a layer for each
 * of those, and B a small matrix for each row. Past the mean's, a layer of the predictor holds only the random part.
 */
final class LayeredSurface implements Surface {
    private final PredictorsLikelihood likelihood;
    private final BlockPattern pattern;
    private final Workers workers;
    private final int rowCount;
    /** For each layer, its place among all the predictors, by which the derivatives go. */
    private final int[] places;

    private final int size;
    private final double[] predictor;
    private final double[] score;
    private final double[][] slopes;
    /** B and its derivatives, by pairs of places; and Z C Z' by pairs of layers. */
    private final double[][] weights;

    private final double[][][] weightSlopes;
    private final double[][] leverages;
    private double[] parameters;
    private PredictorsDensity density;

    LayeredSurface(
            PredictorsLikelihood likelihood, int rowCount, RandomDesign random, BlockPattern pattern, Workers workers) {
        this.likelihood = likelihood;
        this.rowCount = rowCount;
        this.pattern = pattern;
        this.workers = workers;
        places = random.layers.stream().mapToInt(likelihood::place).toArray();
        size = likelihood.parts.size() + 1;
        predictor = new double[places.length * rowCount];
        score = new double[predictor.length];
        slopes = new double[size][rowCount];
        weights = new double[pair(size, 0)][rowCount];
        leverages = new double[pair(places.length, 0)][rowCount];
        weightSlopes = new double[leverages.length][places.length][rowCount];
        parameters =
                likelihood.parameters().stream().mapToDouble(Parameter::start).toArray();
        density = likelihood.given(parameters.clone());
    }

    private static int pair(int one, int other) {
        int later = Math.max(one, other);
        return later * (later + 1) / 2 + Math.min(one, other);
    }

    @Override
    public double expand(double[] at, double[] values) {
        return expand(at, values, (from, to) -> {});
    }

    @Override
    public double expand(double[] at, double[] values, Workers.RowTask setPredictor) {
        if (!Arrays.equals(values, parameters)) {
            parameters = values.clone();
            density = likelihood.given(values.clone());
        }
        return workers.sum(rowCount, (from, to) -> {
            setPredictor.over(from, to);
            for (int start = 0; start < at.length; start += rowCount) {
                System.arraycopy(at, start + from, predictor, start + from, to - from);
            }
            return evaluate(from, to);
        });
    }

    private double evaluate(int from, int to) {
        RowExpansion at = new RowExpansion(density, false);
        double[] point = new double[size];
        double sum = 0;
        for (int row = from; row < to; row++) {
            sum += at.expand(row, point(row, point));
            for (int j = 0, pair = 0; j < size; j++) {
                slopes[j][row] = at.first(j);
                for (int k = 0; k <= j; k++) {
                    weights[pair++][row] = -at.second(j, k);
                }
            }
            for (int a = 0, pair = 0; a < places.length; a++) {
                score[a * rowCount + row] = at.first(places[a]);
                for (int b = 0; b <= a; b++, pair++) {
                    for (int c = 0; c < places.length; c++) {
                        weightSlopes[pair][c][row] = -at.third(places[a], places[b], places[c]);
                    }
                }
            }
        }
        return sum;
    }

    private double[] point(int row, double[] point) {
        for (int layer = 0; layer < places.length; layer++) {
            point[places[layer]] = predictor[layer * rowCount + row];
        }
        return point;
    }

    @Override
    public Optional<RowSurface> rows() {
        return Optional.empty();
    }

    @Override
    public double[] score() {
        return score;
    }

    /** A vector that ends before a layer is zero there. */
    @Override
    public void curvatureTimes(double[] vector, double[] product) {
        Arrays.fill(product, 0);
        for (int a = 0; a < places.length; a++) {
            for (int b = 0; b * rowCount < vector.length; b++) {
                double[] own = weights[pair(places[a], places[b])];
                for (int row = 0; row < rowCount; row++) {
                    product[a * rowCount + row] += own[row] * vector[b * rowCount + row];
                }
            }
        }
    }

    @Override
    public double[] curvatureTimes(double[] vector, double[] product, BiFunction<Integer, Integer, double[]> sums) {
        curvatureTimes(vector, product);
        return workers.forRows(rowCount).sums(rowCount, sums);
    }

    @Override
    public double[] projectCurvature() {
        return pattern.crossProducts((layer, other) -> weights[pair(places[layer], places[other])]);
    }

    /** Keeps the size of each predictor's own curvature, and nothing between them. */
    @Override
    public void makeConcave() {
        for (int j = 0; j < size; j++) {
            for (int k = 0; k < j; k++) {
                Arrays.fill(weights[pair(j, k)], 0);
            }
            double[] own = weights[pair(j, j)];
            double[] slope = slopes[j];
            boolean isMean = j == 0;
            Arrays.setAll(own, row -> Math.max(Math.abs(own[row]), isMean ? 0 : slope[row] * slope[row]));
        }
    }

    @Override
    public void traceGradient(double[] covariance, double[] result) {
        Arrays.stream(leverages).forEach(forms -> Arrays.fill(forms, 0));
        pattern.addQuadraticForms(covariance, (layer, other) -> leverages[pair(layer, other)], rowCount);
        Arrays.fill(result, 0);
        for (int pair = 0; pair < leverages.length; pair++) {
            for (int layer = 0; layer < places.length; layer++) {
                for (int row = 0; row < rowCount; row++) {
                    result[layer * rowCount + row] += leverages[pair][row] * weightSlopes[pair][layer][row];
                }
            }
        }
    }

    @Override
    public void useExpectedCurvature() {}

    @Override
    public double pearson() {
        return 0;
    }

    /** The locations are always the further predictors' coefficients. */
    @Override
    public Locations locations(int[] indices) {
        int count = indices.length;
        Locations total =
                new Locations(new double[count], new double[count][predictor.length], new double[count][count]);
        double[] weighted = new double[rowCount];
        for (int k = 1; k < size; k++) {
            PredictorBasis part = likelihood.parts.get(k - 1);
            for (int j = 0; j < part.size(); j++) {
                double[] column = part.columns()[j];
                total.gradient()[part.first() + j] = Vectors.dot(column, slopes[k]);
                for (int other = 0; other < size; other++) {
                    double[] own = weights[pair(k, other)];
                    for (int row = 0; row < rowCount; row++) {
                        weighted[row] = own[row] * column[row];
                    }
                    place(total, part.first() + j, other, weighted);
                }
            }
        }
        return total;
    }

    /** Records a location's column times its weights with one predictor. */
    private void place(Locations total, int location, int other, double[] weighted) {
        int layer = Arrays.binarySearch(places, other);
        if (layer >= 0) {
            System.arraycopy(weighted, 0, total.cross()[location], layer * rowCount, rowCount);
        }
        if (other > 0) {
            PredictorBasis part = likelihood.parts.get(other - 1);
            for (int j = 0; j < part.size(); j++) {
                total.curvature()[location][part.first() + j] = Vectors.dot(weighted, part.columns()[j]);
            }
        }
    }

    /** Of the information it gives the shared parameters' diagonal, which is all that a climb starts from. */
    @Override
    public ParameterScore parameterScore(double[] shifts, double share) {
        int count = parameters.length;
        double[] sums = workers.sums(rowCount, (from, to) -> parameterSums(shifts, share, from, to));
        double[][] information = new double[count][count];
        IntStream.range(0, count).forEach(j -> information[j][j] = sums[count + j]);
        return new ParameterScore(Arrays.copyOf(sums, count), information);
    }

    private double[] parameterSums(double[] shifts, double share, int from, int to) {
        int count = parameters.length;
        double[] sums = new double[2 * count];
        RowExpansion at = new RowExpansion(density, true);
        double[] point = new double[size];
        for (int row = from; row < to; row++) {
            at.expand(row, point(row, point));
            for (int k = 1; k < size + count - likelihood.coefficientCount; k++) {
                double slope = share * at.first(k);
                for (int a = 0, pair = 0; a < places.length; a++) {
                    slope += shifts[a * rowCount + row] * at.second(places[a], k);
                    for (int b = 0; b <= a; b++) {
                        slope += leverages[pair++][row] * at.third(places[a], places[b], k) / 2;
                    }
                }
                if (k < size) {
                    PredictorBasis part = likelihood.parts.get(k - 1);
                    for (int j = 0; j < part.size(); j++) {
                        sums[part.first() + j] += slope * part.columns()[j][row];
                    }
                } else {
                    int j = likelihood.coefficientCount + k - size;
                    sums[j] += slope;
                    sums[count + j] += at.first(k) * at.first(k);
                }
            }
        }
        return sums;
    }
}
