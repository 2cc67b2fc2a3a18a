package dev.dusky.numerics.mode;

import dev.dusky.design.Design;
import dev.dusky.fit.ParameterKey;
import dev.dusky.formula.FixedColumns;
import dev.dusky.internal.arrays.ColumnMatrix;
import dev.dusky.internal.arrays.MatrixColumn;
import dev.dusky.internal.arrays.Orthogonalisation;
import dev.dusky.internal.arrays.SparseBasis;
import dev.dusky.internal.fits.FixedKeys;
import dev.dusky.internal.predictors.PredictorBasis;
import dev.dusky.internal.predictors.PredictorsLikelihood;
import dev.dusky.spi.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The fixed effects in an orthogonal basis, which makes a fit indifferent to the predictors' origins and units. Inside,
 * the fixed effects are the coefficients of that basis followed by the model's location parameters.
 */
public final class FixedBasis {
    /** The orthogonal columns, each of mean square one. */
    public final ColumnMatrix matrix;

    private final int[] locations;
    private final List<String> names = new ArrayList<>();
    private final double[][] toUser;
    private final double[] spreads;
    private final double logDeterminant;
    private final List<ParameterKey> leadingKeys;

    /** A basis of some columns, which times a matrix give it. */
    private record Basis(List<MatrixColumn> columns, double[][] toOriginal, double[] spreads) {
        static Basis inOrder(List<MatrixColumn> original) {
            Orthogonalisation basis = Orthogonalisation.of(MatrixColumn.toArrays(original));
            double[] spreads = new double[basis.kept().length];
            Arrays.setAll(spreads, j -> basis.triangle()[j][j]);
            return new Basis(
                    Arrays.stream(basis.columns()).map(MatrixColumn::whole).toList(), basis.inverseTriangle(), spreads);
        }

        static Basis sparse(List<MatrixColumn> original) {
            SparseBasis basis =
                    SparseBasis.of(original).filter(SparseBasis::hasFullRank).orElse(null);
            return basis == null
                    ? inOrder(original)
                    : new Basis(basis.columns().columns(), basis.toOriginal(), basis.spreads());
        }
    }

    /** Unless it is to be in the columns' order, a wide factor stays sparse, and is not centred under thresholds. */
    FixedBasis(Design design, boolean inOrder) {
        List<Parameter> own = design.likelihood().parameters();
        locations = IntStream.range(0, own.size())
                .filter(j -> own.get(j).role() == Parameter.Role.LOCATION)
                .toArray();
        Arrays.stream(locations).forEach(j -> names.add(own.get(j).name()));
        leadingKeys = FixedKeys.leading(design.recipe(), locations.length);
        names.addAll(design.fixedNames());
        List<MatrixColumn> original = new ArrayList<>(FixedColumns.of(design));
        int count = original.size();
        int absorbed = design.model().absorbsIntercept() ? 1 : 0;
        if (absorbed == 1) {
            original.add(
                    0,
                    MatrixColumn.whole(DoubleStream.generate(() -> 1)
                            .limit(design.rowCount())
                            .toArray()));
        }
        Basis basis = inOrder ? Basis.inOrder(original) : Basis.sparse(original);
        matrix = new ColumnMatrix(basis.columns.subList(absorbed, absorbed + count));
        double[][] inverse = basis.toOriginal;
        toUser = new double[names.size()][names.size()];
        spreads = new double[names.size()];
        for (int i = 0; i < locations.length; i++) {
            // Centring put a constant into the predictor, which the locations took up.
            for (int j = 0; j < count * absorbed; j++) {
                toUser[i][j] = -inverse[0][1 + j];
            }
            toUser[i][count + i] = 1;
            spreads[i] = 1;
        }
        if (design.likelihood() instanceof PredictorsLikelihood several) {
            several.parts.forEach(part -> place(part, count));
        }
        for (int i = 0; i < count; i++) {
            System.arraycopy(inverse[absorbed + i], absorbed, toUser[locations.length + i], 0, count);
            spreads[locations.length + i] = basis.spreads[absorbed + i];
        }
        logDeterminant = 2 * Arrays.stream(spreads).map(Math::log).sum();
    }

    /** A further predictor's coefficients are locations in an orthogonal basis of their own. */
    private void place(PredictorBasis part, int count) {
        double[][] inverse = part.basis().inverseTriangle();
        for (int i = 0; i < part.size(); i++) {
            System.arraycopy(inverse[i], 0, toUser[part.first() + i], count + part.first(), part.size());
            spreads[part.first() + i] = part.basis().triangle()[i][i];
        }
    }

    /** The orthogonal columns with all their zeros. Not a copy. */
    public double[][] columns() {
        return matrix.arrays();
    }

    /** The number of columns. */
    public int columnCount() {
        return matrix.columnCount();
    }

    /** The positions of the location parameters among the model's own. */
    public int[] locations() {
        return locations;
    }

    /** The keys of the locations, as they are reported. */
    public List<ParameterKey> leadingKeys() {
        return leadingKeys;
    }

    /** The number of fixed effects, with the locations. */
    public int size() {
        return names.size();
    }

    /** The names as reported: the locations first. */
    public List<String> names() {
        return names;
    }

    /** The matrix that takes the inner fixed effects to the reported ones. */
    public double[][] toUser() {
        return toUser;
    }

    /** The size of what a reported effect's column adds to those before it. */
    public double spread(int effect) {
        return spreads[effect];
    }

    /** The log-determinant of X'WX less that of the same matrix in this basis. */
    public double logDeterminant() {
        return logDeterminant;
    }
}
