package dev.dusky.io;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.design.Relationship;
import dev.dusky.internal.resources.Room;
import dev.dusky.internal.text.Decimals;
import dev.dusky.internal.text.Identifiers;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads relationship matrices from labelled files. A pedigree is a table: see {@link Relationship#ofPedigree}. */
public final class Relationships {
    private Relationships() {}

    /**
     * Reads a matrix in either of two forms. A dense one has the levels as its header and at the start of each row; the
     * cells above the diagonal may be left out. A sparse one has three columns: level, level and value. For a file that
     * holds the inverse, call {@link Relationship#inverted} on the result.
     *
     * @throws InputException if the file is in neither form or the matrix is not symmetric
     */
    public static Relationship read(Path file) {
        return parse(Bytes.of(file), file.toString());
    }

    /**
     * Reads a stream to its end as {@link #read(Path)} reads a file, and leaves it open.
     *
     * @param name what messages call it
     */
    public static Relationship read(InputStream stream, String name) {
        return parse(Bytes.of(stream, name), name);
    }

    private static Relationship parse(byte[] bytes, String name) {
        Signatures.kind(bytes).ifPresent(kind -> {
            throw new InputException(
                    Code.FILE, name + " is " + kind.description() + ". Give a relationship matrix as CSV or .xlsx.");
        });
        Signatures.requireReadable(bytes, name);
        Rows source = Rows.of(bytes, name, ReadOptions.defaults());
        Supplier<Stream<Row>> rows = () -> source.stream(ReadOptions.defaults());
        Row header = rows.get().findFirst().orElseThrow(() -> new InputException(Code.DATA, name + " is empty."));
        List<String> titles = header.cells().subList(0, header.extent());
        List<String> labels = rows.get().skip(1).map(row -> row.cells().get(0)).toList();
        List<String> levels = titles.size() == labels.size() + 1 ? titles.subList(1, titles.size()) : titles;
        Entries entries = new Entries(name);
        if (titles.size() == 3 && !values(levels).equals(values(labels))) {
            int skipped = Double.isNaN(number(titles.get(2))) ? 1 : 0;
            IntFunction<Set<String>> column = place ->
                    rows.get().skip(skipped).map(row -> row.cell(place)).collect(Collectors.toSet());
            entries.respelt.putAll(Identifiers.respellings(column.apply(1), column.apply(0)));
            rows.get().skip(skipped).forEach(entries::addTriplet);
        } else if (levels.size() == labels.size()) {
            entries.respelt.putAll(Identifiers.respellings(labels, levels));
            levels.forEach(entries::addLevel);
            rows.get().skip(1).forEach(entries::addDenseRow);
        } else {
            throw new InputException(
                    Code.DATA,
                    name + " has " + labels.size() + " rows under " + titles.size()
                            + " titles. A relationship matrix is square and labelled, or has three "
                            + "columns: level, level and value.");
        }
        return Relationship.of(
                List.copyOf(entries.positions.keySet()),
                entries.rows.build().toArray(),
                entries.columns.build().toArray(),
                entries.values.build().toArray());
    }

    private static Set<String> values(List<String> labels) {
        return labels.stream().distinct().map(Identifiers::value).collect(Collectors.toSet());
    }

    private static double number(String cell) {
        return Decimals.parse(cell.replace(',', '.'));
    }

    private static final class Entries {
        /** Here, and in the copies from which the matrix is made. */
        private static final int BYTES_PER_ENTRY = 100;

        private final String name;
        private final Map<String, Integer> positions = new LinkedHashMap<>();
        /** For a dense matrix, its rows' labels as the header spells them; else the second levels as the first are. */
        private final Map<String, String> respelt = new HashMap<>();

        private final IntStream.Builder rows = IntStream.builder();
        private final IntStream.Builder columns = IntStream.builder();
        private final DoubleStream.Builder values = DoubleStream.builder();

        private int count;

        Entries(String name) {
            this.name = name;
        }

        void addLevel(String level) {
            if (positions.put(level, positions.size()) != null) {
                throw new InputException(Code.DATA, "The header of " + name + " has the level '" + level + "' twice.");
            }
        }

        void addTriplet(Row row) {
            if (row.extent() != 3 || row.filled() != 3) {
                throw new InputException(
                        Code.DATA,
                        "Line " + row.line() + " of " + name + " must have three cells: level, level and value.");
            }
            add(
                    row,
                    positions.computeIfAbsent(row.cells().get(0), level -> positions.size()),
                    positions.computeIfAbsent(
                            respelt.getOrDefault(row.cell(1), row.cell(1)), level -> positions.size()),
                    2);
        }

        void addDenseRow(Row row) {
            Integer position = positions.get(respelt.getOrDefault(row.cell(0), row.cell(0)));
            if (position == null) {
                throw new InputException(
                        Code.DATA,
                        "Line " + row.line() + " of " + name + " starts with '"
                                + row.cells().get(0) + "', which is not a level of its header.");
            }
            if (row.extent() != positions.size() + 1 && row.extent() != position + 2) {
                throw new InputException(
                        Code.DATA,
                        "In " + name + ", the row of level '" + row.cells().get(0) + "' has " + (row.extent() - 1)
                                + " values for " + positions.size() + " levels.");
            }
            for (int cell = 1; cell < row.extent(); cell++) {
                add(row, position, cell - 1, cell);
            }
        }

        private void add(Row row, int first, int second, int cell) {
            if (row.remarks().get(cell) instanceof Remark.Fault fault) {
                throw new InputException(Code.FILE, fault.message());
            }
            double value = number(row.cells().get(cell));
            if (!Double.isFinite(value)) {
                throw new InputException(
                        Code.DATA,
                        "Line " + row.line() + " of " + name + ", for level '"
                                + row.cells().get(0) + "', holds '"
                                + row.cells().get(cell) + "' where a number is needed.");
            }
            if (Integer.bitCount(++count) == 1) {
                Room.require((double) BYTES_PER_ENTRY * count, "Reading more than " + count + " entries of " + name);
            }
            rows.add(first);
            columns.add(second);
            values.add(value);
        }
    }
}
