package dev.dusky.covariance;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.design.TermColumns;
import dev.dusky.internal.arrays.Orthogonalisation;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.resources.Room;
import dev.dusky.internal.text.Names;
import dev.dusky.spi.CovarianceStructure;
import dev.dusky.spi.Parameter;
import dev.dusky.spi.TermCovariance;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;

/**
 * A covariance of rank d: each coefficient is a combination of d independent latent variables. The loadings are T Q B,
 * where T whitens the columns, Q is a fixed rotation and the parameters B are lower triangular, which leaves none
 * redundant. Without Q, a first coefficient with little variance would leave the rotation of the latent variables
 * loose.
 */
public final class ReducedRank implements CovarianceStructure {
    private static final int DEFAULT_RANK = 2;

    @Override
    public String name() {
        return "rr";
    }

    @Override
    public String description() {
        return "Reduced rank: loadings on a few latent variables; as in rr(0 + species|g, 2).";
    }

    @Override
    public Optional<String> numberArgument() {
        return Optional.of("d");
    }

    @Override
    public TermCovariance bind(TermColumns columns) {
        int size = columns.names().size();
        double rank = columns.number().orElse(DEFAULT_RANK);
        if (rank < 1 || rank > size || rank != Math.rint(rank)) {
            throw new InputException(
                    Code.FORMULA,
                    "The rank d of rr" + columns.label() + " must be a whole number from 1 to " + size
                            + ", the number of its coefficients, not " + Names.number(rank)
                            + (columns.number().isEmpty() ? ", the default." : "."));
        }
        Room.require(
                3 * Double.BYTES * rank * Math.pow(size, 3),
                "The " + Names.number(rank * size) + " loadings of " + columns.label());
        List<Parameter> parameters = new ArrayList<>();
        for (int j = 0; j < rank; j++) {
            for (int i = j; i < size; i++) {
                parameters.add(
                        Parameter.of("B[" + i + "," + j + "]", Parameter.Role.SCALE, i == j ? 1 / Math.sqrt(rank) : 0));
            }
        }
        return new Loadings(List.copyOf(parameters), columns.names(), (int) rank, directions(columns.whitening()));
    }

    /** The columns of T Q. The rotation is irregular, so that no pattern among the coefficients lines up with it. */
    private static double[][] directions(double[][] whitening) {
        int size = whitening.length;
        SplittableRandom random = new SplittableRandom(1);
        double[][] irregular = new double[size][];
        Arrays.setAll(irregular, j -> random.doubles(size, -1, 1).toArray());
        return Arrays.stream(Orthogonalisation.of(irregular).columns())
                .map(column -> Arrays.stream(whitening)
                        .mapToDouble(row -> Vectors.dot(row, column) / Math.sqrt(size))
                        .toArray())
                .toArray(double[][]::new);
    }

    private record Loadings(List<Parameter> parameters, List<String> names, int rank, double[][] directions)
            implements TermCovariance {
        @Override
        public int deficiency() {
            return names.size() - rank;
        }

        @Override
        public double[][] factor(double[] values) {
            int size = names.size();
            double[][] factor = new double[size][size];
            int parameter = 0;
            for (int j = 0; j < rank; j++) {
                for (int i = j; i < size; i++) {
                    double value = values[parameter++];
                    for (int row = 0; value != 0 && row < size; row++) {
                        factor[row][j] += value * directions[i][row];
                    }
                }
            }
            return factor;
        }

        @Override
        public double[][] factorDerivative(double[] values, int parameter) {
            double[] unitVector = new double[values.length];
            unitVector[parameter] = 1;
            return factor(unitVector);
        }

        /** The loadings, turned to be lower triangular with a positive diagonal. */
        @Override
        public Map<String, Double> report(double[] values, double multiple) {
            double[][] loadings = factor(values);
            Map<String, Double> report = new LinkedHashMap<>();
            for (int j = 0; j < rank; j++) {
                for (int later = j + 1; later < rank; later++) {
                    rotate(loadings, j, later);
                }
                double signed = Math.copySign(multiple, loadings[j][j]);
                for (int i = j; i < loadings.length; i++) {
                    report.put("loading " + (j + 1) + " " + names.get(i), signed * loadings[i][j] + 0.0);
                }
            }
            return report;
        }

        /** The Givens rotation of two columns that clears the later one's entry in the earlier one's diagonal row. */
        private static void rotate(double[][] loadings, int earlier, int later) {
            double angle = Math.atan2(loadings[earlier][later], loadings[earlier][earlier]);
            double cosine = Math.cos(angle);
            double sine = Math.sin(angle);
            for (double[] row : loadings) {
                double first = row[earlier];
                row[earlier] = cosine * first + sine * row[later];
                row[later] = cosine * row[later] - sine * first;
            }
        }
    }
}
