package dev.dusky.formula;

import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.TermColumns;
import dev.dusky.internal.resources.Room;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The indicators of a factor's occasions, as a structure sees them, without the columns themselves. */
record OccasionColumns(String label, Expression variable, List<String> occasions, double[] scales)
        implements TermColumns {
    /** From each row's position among the occasions. */
    static OccasionColumns of(String label, Expression variable, List<String> occasions, double[][] positions) {
        double[] shares = new double[occasions.size()];
        Arrays.stream(positions).forEach(position -> shares[(int) position[0]] += 1.0 / positions.length);
        return new OccasionColumns(
                label,
                variable,
                occasions,
                Arrays.stream(shares).map(Math::sqrt).toArray());
    }

    @Override
    public List<String> names() {
        return occasions.stream().map(variable.text()::concat).toList();
    }

    @Override
    public double[] scales() {
        return scales.clone();
    }

    @Override
    public double[][] whitening() {
        Room.require((double) Double.BYTES * scales.length * scales.length, "A square matrix for " + label);
        double[][] whitening = new double[scales.length][scales.length];
        IntStream.range(0, scales.length).forEach(j -> whitening[j][j] = scales[j] > 0 ? 1 / scales[j] : 1);
        return whitening;
    }

    @Override
    public Table coefficients() {
        return Table.of(Column.parse(Formula.label(variable), occasions.toArray(String[]::new)));
    }

    @Override
    public int[] sequences() {
        return new int[scales.length];
    }

    @Override
    public Optional<Table> evaluate(String argument, Table rows) {
        return Optional.empty();
    }
}
