package dev.dusky.formula;

import dev.dusky.InputException;
import dev.dusky.design.TermColumns;
import dev.dusky.internal.Orthogonalisation;
import dev.dusky.internal.Vectors;
import java.util.List;

/** The one implementation of {@link TermColumns}. */
record TermMatrix(String label, List<String> names, double[] scales, double[][] whitening) implements TermColumns {
    static TermMatrix of(String label, ModelMatrix.Columns columns) {
        Orthogonalisation basis = Orthogonalisation.of(Vectors.copy(columns.array()));
        for (int j = 0; j < columns.names().size(); j++) {
            if (j >= basis.kept().length || basis.kept()[j] != j) {
                throw new InputException("In the random term " + label + ", '"
                        + columns.names().get(j) + "' is zero or a combination of the other columns, so its variance "
                        + "cannot be estimated.");
            }
        }
        double[] scales = columns.values().stream()
                .mapToDouble(column -> Math.sqrt(Vectors.dot(column, column) / column.length))
                .toArray();
        return new TermMatrix(label, List.copyOf(columns.names()), scales, basis.inverseTriangle());
    }

    @Override
    public double[] scales() {
        return scales.clone();
    }

    @Override
    public double[][] whitening() {
        return Vectors.copy(whitening);
    }
}
