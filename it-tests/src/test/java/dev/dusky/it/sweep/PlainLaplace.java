package dev.dusky.it.sweep;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The Laplace approximation at one covariance and family parameter, by Newton's method on a dense matrix. Its unknowns
 * are the standard normal effects, then the fixed ones.
 */
final class PlainLaplace {
    private final HardTrial trial;
    private final int effectCount;
    private final int size;
    private final int[][] columns;
    private final double[][] values;
    private final int[] latestFirst;
    private final double[] gradient;

    /** Minus the Hessian, and then its Cholesky factor. */
    private final double[][] matrix;

    private double own = Double.NaN;
    private double constant;
    private double[] unknowns;
    private double penalised;

    PlainLaplace(HardTrial trial) {
        this.trial = trial;
        effectCount = trial.layout().effectCount(trial.groups());
        size = effectCount + (trial.family() == Family.COX ? 1 : 2);
        columns = IntStream.range(0, trial.y().length)
                .mapToObj(row -> IntStream.concat(
                                Arrays.stream(trial.layout().effects(trial.g()[row], trial.h()[row], trial.groups())),
                                IntStream.range(effectCount, size))
                        .toArray())
                .toArray(int[][]::new);
        values = new double[columns.length][];
        latestFirst = IntStream.range(0, columns.length)
                .boxed()
                .sorted(Comparator.comparingDouble(row -> -trial.y()[row]))
                .mapToInt(row -> row)
                .toArray();
        gradient = new double[size];
        matrix = new double[size][size];
        unknowns = new double[size];
    }

    int fixedCount() {
        return size - effectCount;
    }

    void setCovariance(double[] covariance) {
        for (int row = 0; row < values.length; row++) {
            double[] loadings = trial.layout().loadings(covariance, trial.h()[row], trial.x()[row]);
            values[row] = Arrays.copyOf(loadings, columns[row].length);
            values[row][values[row].length - 1] = 1;
            values[row][loadings.length] = trial.x()[row];
        }
    }

    /**
     * The log-likelihood with the fixed effects some standard errors from the joint mode; NaN if there is no mode.
     *
     * @param restricted whether the fixed effects are integrated out instead
     */
    double logLikelihood(double parameter, boolean restricted, double... shifts) {
        if (parameter != own) {
            own = parameter;
            constant = DoubleStream.of(trial.y())
                    .map(y -> trial.family().constant(y, parameter))
                    .sum();
        }
        boolean found = findMode(size);
        if (!found) {
            unknowns = new double[size];
            found = findMode(size);
        }
        if (found && shifts.length > 0) {
            double[] step = new double[size];
            System.arraycopy(shifts, 0, step, effectCount, shifts.length);
            unknowns = moved(1, solveUpper(step, size));
            found = findMode(effectCount);
        }
        double value = constant + penalised + (restricted ? fixedCount() * Math.log(2 * Math.PI) / 2 : 0);
        for (int j = 0; j < (restricted ? size : effectCount); j++) {
            value -= Math.log(matrix[j][j]);
        }
        return found ? value : Double.NaN;
    }

    /** Climbs in the first unknowns, and leaves the matrix factored at their mode. */
    private boolean findMode(int free) {
        penalised = expand(unknowns, false);
        double previous = 1;
        for (int iteration = 0; iteration < 200 && Double.isFinite(penalised); iteration++) {
            boolean concave = factor(free);
            if (!concave && !(Double.isFinite(expand(unknowns, true)) && factor(free))) {
                return false;
            }
            double[] step = new double[size];
            double decrement = 0;
            for (int i = 0; i < free; i++) {
                step[i] = (gradient[i] - dot(matrix[i], step, 0, i)) / matrix[i][i];
                decrement += step[i] * step[i];
            }
            if (concave && (decrement < 1e-14 || previous < 1e-8)) {
                return true;
            }
            previous = decrement;
            solveUpper(step, free);
            double floor = penalised - 1e-12 * (1 + Math.abs(penalised) + Math.abs(constant));
            double share = 2;
            do {
                share /= 2;
                penalised = expand(moved(share, step), false);
            } while (!(penalised > floor) && share > 1e-12);
            unknowns = moved(share, step);
        }
        return false;
    }

    private double[] moved(double share, double[] step) {
        double[] moved = new double[size];
        Arrays.setAll(moved, j -> unknowns[j] + share * step[j]);
        return moved;
    }

    private double expand(double[] at, boolean forceConcave) {
        double value = -dot(at, at, 0, effectCount) / 2;
        for (int j = 0; j < size; j++) {
            Arrays.fill(matrix[j], 0, j, 0);
            matrix[j][j] = j < effectCount ? 1 : 0;
            gradient[j] = j < effectCount ? -at[j] : 0;
        }
        if (trial.family() == Family.COX) {
            return value + addPartialLikelihood(at);
        }
        for (int row = 0; row < values.length; row++) {
            double[] sums = new double[3];
            trial.family().add(trial.y()[row], predictor(row, at), own, sums);
            addRow(row, sums[1], forceConcave ? Math.abs(sums[2]) : sums[2]);
            value += sums[0];
        }
        return value;
    }

    /** Every time is an event, and no two are equal. */
    private double addPartialLikelihood(double[] at) {
        double value = 0;
        double total = 0;
        double[] mean = new double[size];
        double[] risks = new double[values.length];
        double[] totals = new double[values.length];
        for (int row : latestFirst) {
            risks[row] = Math.exp(predictor(row, at));
            total += risks[row];
            totals[row] = total;
            value += Math.log(risks[row] / total);
            for (int j = 0; j < size; j++) {
                mean[j] *= 1 - risks[row] / total;
            }
            for (int entry = 0; entry < values[row].length; entry++) {
                mean[columns[row][entry]] += values[row][entry] * risks[row] / total;
            }
            for (int i = 0; i < size; i++) {
                for (int j = 0; mean[i] != 0 && j <= i; j++) {
                    matrix[i][j] -= mean[i] * mean[j];
                }
            }
        }
        double hazard = 0;
        for (int place = latestFirst.length - 1; place >= 0; place--) {
            int row = latestFirst[place];
            hazard += 1 / totals[row];
            addRow(row, 1 - risks[row] * hazard, risks[row] * hazard);
        }
        return value;
    }

    private void addRow(int row, double slope, double curvature) {
        for (int a = 0; a < values[row].length; a++) {
            gradient[columns[row][a]] += slope * values[row][a];
            for (int b = 0; b <= a; b++) {
                matrix[columns[row][a]][columns[row][b]] += curvature * values[row][a] * values[row][b];
            }
        }
    }

    private double predictor(int row, double[] at) {
        double sum = 0;
        for (int entry = 0; entry < values[row].length; entry++) {
            sum += values[row][entry] * at[columns[row][entry]];
        }
        return sum;
    }

    /** Cholesky's method, which skips the zeros at the start of each row. */
    private boolean factor(int order) {
        int[] first = new int[order];
        for (int i = 0; i < order; i++) {
            while (first[i] < i && matrix[i][first[i]] == 0) {
                first[i]++;
            }
            for (int j = first[i]; j <= i; j++) {
                double left = matrix[i][j] - dot(matrix[i], matrix[j], Math.max(first[i], first[j]), j);
                matrix[i][j] = j < i ? left / matrix[j][j] : Math.sqrt(left);
            }
            if (!(matrix[i][i] > 0)) {
                return false;
            }
        }
        return true;
    }

    private double[] solveUpper(double[] side, int order) {
        for (int i = order - 1; i >= 0; i--) {
            side[i] /= matrix[i][i];
            for (int j = 0; j < i; j++) {
                side[j] -= matrix[i][j] * side[i];
            }
        }
        return side;
    }

    private static double dot(double[] left, double[] right, int from, int to) {
        double sum = 0;
        for (int j = from; j < to; j++) {
            sum += left[j] * right[j];
        }
        return sum;
    }
}
