package dev.dusky.formula;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.internal.arrays.Buckets;
import dev.dusky.internal.designs.Levels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * A term whose coefficients are the members of a group, such as the animals of a block, so that one row may have
 * several. Groups whose members are described alike share their coefficients.
 */
final class Members {
    private static final int MOST_COEFFICIENTS = 200;

    final List<String> identifiers;
    /** Each member's coefficient. */
    final double[] coefficients;

    final List<String> names = new ArrayList<>();
    /** One row for each coefficient. */
    final Table descriptions;
    /** For each coefficient, which kind of group it belongs to. */
    final int[] sequences;

    private final Column groups;

    /** The table's first column names the members, in order, and the column named as the group says whose they are. */
    Members(Table table, String group) {
        List<String> columns = table.columnNames();
        if (columns.indexOf(group) < 1) {
            throw new InputException(
                    Code.DATA, "The table of members must start with their names, and have a column '" + group + "'.");
        }
        for (String name : columns) {
            IntStream.range(0, table.rowCount())
                    .filter(table.column(name)::isMissing)
                    .findFirst()
                    .ifPresent(row -> {
                        throw new InputException(
                                Code.DATA,
                                "The table of members has no '" + name + "' in row " + table.rowNumber(row) + ".");
                    });
        }
        identifiers = IntStream.range(0, table.rowCount())
                .mapToObj(table.column(columns.get(0))::cell)
                .toList();
        Set<String> seen = new HashSet<>();
        identifiers.stream()
                .filter(identifier -> !seen.add(identifier))
                .findFirst()
                .ifPresent(identifier -> {
                    throw new InputException(Code.DATA, "The table of members has '" + identifier + "' twice.");
                });
        groups = table.column(group).asFactor();
        List<Column> traits = columns.stream()
                .skip(1)
                .filter(name -> !name.equals(group))
                .map(table::column)
                .toList();
        Buckets byGroup = Buckets.of(groups.codes(), groups.levels().size());
        Map<List<List<String>>, Integer> kinds = new HashMap<>();
        IntStream.Builder examples = IntStream.builder();
        IntStream.Builder kindOfCoefficients = IntStream.builder();
        coefficients = new double[table.rowCount()];
        for (int level = 0; level < byGroup.count(); level++) {
            int[] rows = byGroup.bucket(level);
            int first = kinds.computeIfAbsent(
                    Arrays.stream(rows)
                            .mapToObj(row -> traits.stream()
                                    .map(trait -> trait.cell(row))
                                    .toList())
                            .toList(),
                    described -> {
                        int start = names.size();
                        for (int i = 0; i < rows.length; i++) {
                            names.add((names.size() + 1) + " " + String.join(":", described.get(i)));
                            examples.add(rows[i]);
                            kindOfCoefficients.add(start);
                        }
                        return start;
                    });
            for (int i = 0; i < rows.length; i++) {
                coefficients[rows[i]] = first + i;
            }
        }
        if (names.size() > MOST_COEFFICIENTS) {
            throw new InputException(
                    Code.TOO_LARGE,
                    "The differently made-up groups of '" + group + "' have " + names.size()
                            + " members among them, and the limit is " + MOST_COEFFICIENTS + ".");
        }
        descriptions = Table.of(traits.isEmpty() ? List.of(groups) : traits)
                .select(examples.build().toArray());
        sequences = kindOfCoefficients.build().toArray();
    }

    /** Refuses a row whose member belongs to another group than the row's. */
    void checkGroups(Column member, Column group, IntUnaryOperator rowNumber) {
        int[] found = Levels.match(member.asFactor(), identifiers);
        int[] given = Levels.match(group.asFactor(), groups.levels());
        int[] listed = groups.codes();
        for (int row = 0; row < found.length; row++) {
            if (listed[found[row]] != given[row]) {
                throw new InputException(
                        Code.DATA,
                        "Row " + rowNumber.applyAsInt(row) + " puts '" + member.cell(row) + "' in "
                                + group.name() + " " + group.cell(row) + ", but the table of members puts it in "
                                + groups.cell(found[row]) + ".");
            }
        }
    }

    /** For each coefficient, how many of each row's members have it. */
    static double[][] columns(
            List<Column> members, List<String> identifiers, double[] coefficients, IntUnaryOperator rowNumber) {
        double[][] columns = new double[(int) Arrays.stream(coefficients).max().orElseThrow() + 1]
                [members.get(0).size()];
        for (Column member : members) {
            int[] found = Levels.match(member.asFactor(), identifiers);
            for (int row = 0; row < found.length; row++) {
                if (found[row] >= identifiers.size()) {
                    throw new InputException(
                            Code.DATA,
                            "'" + member.cell(row) + "', in row " + rowNumber.applyAsInt(row) + " of '" + member.name()
                                    + "', is absent from the table of members.");
                }
                columns[found[row] < 0 ? 0 : (int) coefficients[found[row]]][row] += found[row] < 0 ? Double.NaN : 1;
            }
        }
        return columns;
    }

    /** The key under which a recipe keeps a group's members and their coefficients. */
    static String key(String group) {
        return "members of " + group;
    }
}
