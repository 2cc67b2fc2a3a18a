package dev.dusky.formula;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.TermColumns;
import dev.dusky.internal.arrays.MatrixColumn;
import dev.dusky.internal.arrays.Orthogonalisation;
import dev.dusky.internal.arrays.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The one implementation of {@link TermColumns}. The descriptions are made only for a structure that asks. */
record TermMatrix(
        RandomSpecification term,
        Source source,
        List<String> names,
        List<String> occasions,
        double[] scales,
        double[][] whitening,
        Supplier<Table> descriptions,
        int[] sequences)
        implements TermColumns {
    static TermMatrix of(RandomSpecification term, Source source, TermCoding coding) {
        ModelMatrix.Columns columns = coding.columns;
        int size = columns.names().size();
        int[] filled =
                IntStream.range(0, size).filter(j -> !coding.isEmptyOccasion(j)).toArray();
        Orthogonalisation basis = Orthogonalisation.of(Arrays.stream(filled)
                .mapToObj(j -> columns.values().get(j).toArray())
                .toArray(double[][]::new));
        for (int j = 0; j < filled.length; j++) {
            if (j >= basis.kept().length || basis.kept()[j] != j) {
                throw new InputException(
                        Code.FORMULA,
                        "In the random term " + term.label() + ", '"
                                + columns.names().get(filled[j])
                                + "' is zero or a combination of the other columns, so its variance cannot be"
                                + " estimated.");
            }
        }
        double[][] inverse = basis.inverseTriangle();
        double[][] whitening = new double[size][size];
        IntStream.range(0, size).forEach(j -> whitening[j][j] = 1);
        for (int i = 0; i < filled.length; i++) {
            for (int j = i; j < filled.length; j++) {
                whitening[filled[i]][filled[j]] = inverse[i][j];
            }
        }
        double[] scales = columns.values().stream()
                .map(MatrixColumn::view)
                .mapToDouble(column -> Math.sqrt(Vectors.dot(column, column) / column.length))
                .toArray();
        return new TermMatrix(
                term,
                source,
                List.copyOf(columns.names()),
                coding.occasions(),
                scales,
                whitening,
                coding::describe,
                new int[size]);
    }

    /** Members' columns are seldom of full rank, so they are only scaled, and all alike. */
    static TermMatrix of(RandomSpecification term, Source source, Members members) {
        int size = members.names.size();
        double scale = Math.sqrt((double) term.columns().terms().size() / size);
        double[][] whitening = new double[size][size];
        IntStream.range(0, size).forEach(j -> whitening[j][j] = 1 / scale);
        return new TermMatrix(
                term,
                source,
                List.copyOf(members.names),
                List.of(),
                DoubleStream.generate(() -> scale).limit(size).toArray(),
                whitening,
                () -> members.descriptions,
                members.sequences);
    }

    @Override
    public String label() {
        return term.label();
    }

    @Override
    public double[] scales() {
        return scales.clone();
    }

    @Override
    public double[][] whitening() {
        return Vectors.copy(whitening);
    }

    @Override
    public int[] sequences() {
        return sequences.clone();
    }

    @Override
    public OptionalDouble number() {
        return term.number().stream().mapToDouble(StructureNumber::value).findFirst();
    }

    @Override
    public Table coefficients() {
        return descriptions.get();
    }

    @Override
    public Optional<Table> evaluate(String argument, Table rows) {
        return Optional.ofNullable(term.arguments().get(argument)).map(terms -> {
            ModelMatrix.Columns columns = new Frame(
                            new Evaluator(source, rows, new Memory(Optional.empty())),
                            terms.variables().toList(),
                            null)
                    .columns(terms);
            return Table.of(IntStream.range(0, columns.names().size())
                    .mapToObj(j -> Column.numeric(
                            columns.names().get(j), columns.values().get(j).view()))
                    .toList());
        });
    }
}
