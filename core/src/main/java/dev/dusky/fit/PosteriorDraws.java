package dev.dusky.fit;

import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.internal.text.Names;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/**
 * The draws of a sampling method, after its warm-up. A fit that has them reports posterior medians and standard
 * deviations in place of estimates and standard errors.
 *
 * @param table a row for each draw, chain by chain: the numbers of its chain and its iteration, from 1, and then a
 *     column for each key
 */
public record PosteriorDraws(List<ParameterKey> keys, Table table) implements Capability {
    private static final int LEADING_COLUMNS = 2;

    public PosteriorDraws {
        keys = List.copyOf(keys);
        if (table.rowCount() == 0
                || table.columnNames().size() != LEADING_COLUMNS + keys.size()
                || !table.columnNames().stream().map(table::column).allMatch(Column::isNumeric)) {
            throw new IllegalArgumentException(
                    "The draws need numeric columns for the chain, the iteration and each key.");
        }
    }

    /**
     * From equally long chains.
     *
     * @param draws by parameter, with the chains one after another
     */
    public static PosteriorDraws of(List<ParameterName> parameters, int chains, double[][] draws) {
        int length = draws[0].length / chains;
        Map<String, Column> columns = new LinkedHashMap<>();
        BiConsumer<String, double[]> add = (wanted, values) -> {
            String name = Names.unused(wanted, columns.keySet());
            columns.put(name, Column.numeric(name, values));
        };
        add.accept(
                ".chain",
                IntStream.range(0, chains * length)
                        .map(i -> i / length + 1)
                        .asDoubleStream()
                        .toArray());
        add.accept(
                ".iteration",
                IntStream.range(0, chains * length)
                        .map(i -> i % length + 1)
                        .asDoubleStream()
                        .toArray());
        IntStream.range(0, draws.length)
                .forEach(j -> add.accept(parameters.get(j).name(), draws[j]));
        return new PosteriorDraws(
                parameters.stream().map(ParameterName::key).toList(), Table.of(List.copyOf(columns.values())));
    }

    /** The number of chains. */
    public int chains() {
        return (int) table.column(table.columnNames().get(0)).numbers()[table.rowCount() - 1];
    }

    /**
     * One parameter's draws under its name, with the chains one after another.
     *
     * @throws IllegalArgumentException if it was not drawn
     */
    public Column column(ParameterKey key) {
        if (!keys.contains(key)) {
            throw new IllegalArgumentException("There are no draws of " + key + ".");
        }
        return table.column(table.columnNames().get(LEADING_COLUMNS + keys.indexOf(key)));
    }
}
