package dev.dusky.numerics.mode;

import dev.dusky.internal.arrays.ColumnMatrix;
import dev.dusky.internal.arrays.MatrixColumn;
import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.Matrices;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** S = inverse(H) L'Z'BX: for each fixed effect, how fast the best u falls as it rises. */
public sealed interface EffectSlopes {
    /** Those of one fixed effect. Not to be changed. */
    double[] of(int effect);

    /** Subtracts S times a step in the leading fixed effects from a vector over u. */
    void subtractFrom(double[] spherical, double[] fixedStep);

    /** S'v. */
    double[] transposeTimes(double[] spherical);

    /** Subtracts (L'Z'BX)'S from the lower triangle of X'BX, and returns the slopes. H must be factored. */
    static EffectSlopes eliminate(WorkingModel model, TermMatrices factors, double[][] information) {
        Workspace workspace = model.workspace;
        if (workspace.fixed.matrix.hasSparseColumns()) {
            Solved slopes = new Solved(model, factors);
            Optional<ColumnMatrix> halves = slopes.sparseHalves();
            for (int j = 0; j < information.length; j++) {
                if (halves.isPresent()) {
                    Vectors.add(
                            information[j],
                            -1,
                            halves.get().transposeTimes(halves.get().columns().get(j)),
                            j + 1);
                    continue;
                }
                double[] effects = workspace.random.factorTimes(factors, slopes.of(j));
                for (int k = 0; k <= j; k++) {
                    information[j][k] -= model.cross[k].dot(effects);
                }
            }
            return slopes;
        }
        double[][] slopes = new double[information.length][];
        for (int j = 0; j < slopes.length; j++) {
            double[] column = workspace.random.factorTransposeTimes(factors, model.cross[j].view());
            slopes[j] = workspace.system.solve(column);
            for (int k = 0; k <= j; k++) {
                information[j][k] -= Vectors.dot(column, slopes[k]);
            }
        }
        return new Stored(slopes);
    }

    /** By fixed effect. */
    record Stored(double[][] columns) implements EffectSlopes {
        @Override
        public double[] of(int effect) {
            return columns[effect];
        }

        @Override
        public void subtractFrom(double[] spherical, double[] fixedStep) {
            for (int j = 0; j < fixedStep.length; j++) {
                Vectors.add(spherical, -fixedStep[j], columns[j]);
            }
        }

        @Override
        public double[] transposeTimes(double[] spherical) {
            return Matrices.multiply(columns, spherical);
        }
    }

    /** A wide factor's would fill the heap, so each use solves anew. It leaves H factored for this model. */
    record Solved(WorkingModel model, TermMatrices factors) implements EffectSlopes {
        @Override
        public double[] of(int effect) {
            return solve(model.workspace.random.factorTransposeTimes(factors, model.cross[effect].view()));
        }

        @Override
        public void subtractFrom(double[] spherical, double[] fixedStep) {
            double[] side = new double[spherical.length];
            model.subtractCross(side, fixedStep);
            Vectors.add(spherical, 1, solve(model.workspace.random.factorTransposeTimes(factors, side)));
        }

        @Override
        public double[] transposeTimes(double[] spherical) {
            return model.crossTransposeTimes(model.workspace.random.factorTimes(factors, solve(spherical)));
        }

        /** The first half of each solve, unless that fills in the zeros of Z'BX, as crossed factors do. */
        private Optional<ColumnMatrix> sparseHalves() {
            Workspace workspace = model.workspace;
            List<MatrixColumn> halves = new ArrayList<>();
            double room = 0;
            for (int j = 0; workspace.system.isPlain() && room >= 0 && j < model.cross.length; j++) {
                halves.add(MatrixColumn.packed(workspace.system.standardise(
                        workspace.random.factorTransposeTimes(factors, model.cross[j].view()))));
                room += 1.5 * model.cross[j].entryCount() - halves.get(j).entryCount();
            }
            return halves.size() == model.cross.length ? Optional.of(new ColumnMatrix(halves)) : Optional.empty();
        }

        private double[] solve(double[] side) {
            model.factor(factors);
            return model.workspace.system.solve(side);
        }
    }
}
