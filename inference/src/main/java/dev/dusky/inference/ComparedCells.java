package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.internal.text.Names;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The weighted sums of cells that some {@link Comparisons} stand for, in their families. */
final class ComparedCells {
    final List<Sum> sums = new ArrayList<>();

    private final ReferenceGrid.Cells cells;
    private final Comparisons wanted;
    private final boolean ratios;
    /** The predictors whose values differ within a family. */
    private final List<String> compared;

    private final Set<String> taken = new HashSet<>();

    /**
     * One comparison.
     *
     * @param label its name within its family
     * @param family the first cell of its family
     */
    record Sum(String name, String label, int family, List<Integer> members, List<Double> weights) {}

    ComparedCells(ReferenceGrid.Cells cells, Comparisons wanted, boolean ratios) {
        this.cells = cells;
        this.wanted = wanted;
        this.ratios = ratios;
        Table labels = cells.labels();
        compared = labels.columnNames().stream()
                .filter(name -> !wanted.within.contains(name))
                .toList();
        IntStream.range(0, cells.list().size())
                .boxed()
                .collect(Collectors.groupingBy(
                        cell -> wanted.within.stream()
                                .map(name -> String.valueOf(labels.column(name).cell(cell)))
                                .toList(),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values()
                .forEach(this::addFamily);
        if (sums.isEmpty()) {
            throw new InputException(
                    Code.SETTING,
                    wanted.within.isEmpty()
                            ? "There is only one mean, so there are no pairs: no factor has two levels here."
                            : "There is only one mean within each level of " + Names.list(wanted.within)
                                    + ", so there are no pairs.");
        }
    }

    /** A row for each sum: what it compares, under those predictors' names, and the values that it lies within. */
    Table labels() {
        if (wanted.kind == Comparisons.Kind.WEIGHTS && wanted.within.isEmpty()) {
            return Table.of();
        }
        int[] families = sums.stream().mapToInt(Sum::family).toArray();
        String title =
                Names.unused(compared.isEmpty() ? "contrast" : String.join(":", compared), Set.copyOf(wanted.within));
        return Table.of(Stream.concat(
                        Stream.of(
                                Column.text(title, sums.stream().map(Sum::label).toArray(String[]::new))),
                        wanted.within.stream()
                                .map(name -> cells.labels().column(name).select(families)))
                .toList());
    }

    private void addFamily(List<Integer> family) {
        int first = family.get(0);
        switch (wanted.kind) {
            case CONTROL -> {
                int control = named(family, wanted.control);
                family.stream().filter(cell -> cell != control).forEach(cell -> addPair(first, cell, control));
            }
            case WEIGHTS -> wanted.weights.forEach((name, weights) -> addSum(family, name, weights));
            default -> {
                for (int i = 0; i < family.size(); i++) {
                    for (int later : family.subList(i + 1, family.size())) {
                        addPair(first, family.get(i), later);
                    }
                }
            }
        }
    }

    private void addPair(int family, int one, int other) {
        String sign = ratios ? " / " : " - ";
        String name =
                cells.list().get(one).name() + sign + cells.list().get(other).name();
        add(name, label(one) + sign + label(other), family, List.of(one, other), List.of(1.0, -1.0));
    }

    private void addSum(List<Integer> family, String name, Map<String, Double> weights) {
        List<Integer> members =
                weights.keySet().stream().map(mean -> named(family, mean)).toList();
        double total = weights.values().stream().mapToDouble(weight -> weight).sum();
        // Thirds are typed with a few digits.
        if (ratios && Math.abs(total) > 1e-3) {
            throw new InputException(
                    Code.SETTING,
                    "The weights of a ratio must sum to zero, and those of '" + name + "' sum to " + Names.number(total)
                            + ".");
        }
        add(
                wanted.within.isEmpty()
                        ? name
                        : name + " | " + ReferenceGrid.label(cells.labels(), wanted.within, family.get(0)),
                name,
                family.get(0),
                members,
                List.copyOf(weights.values()));
    }

    private void add(String name, String label, int family, List<Integer> members, List<Double> weights) {
        String unique = Names.unused(name, taken);
        taken.add(unique);
        sums.add(new Sum(unique, label, family, members, weights));
    }

    private String label(int cell) {
        return wanted.within.isEmpty()
                ? cells.list().get(cell).name()
                : ReferenceGrid.label(cells.labels(), compared, cell);
    }

    private int named(List<Integer> family, String name) {
        List<String> names = family.stream().map(this::label).toList();
        if (!names.contains(name)) {
            throw new InputException(
                    Code.SETTING,
                    (wanted.within.isEmpty()
                                    ? ""
                                    : "Within " + ReferenceGrid.label(cells.labels(), wanted.within, family.get(0))
                                            + ": ")
                            + GridValues.unknown("mean", name, names)
                            + (wanted.kind == Comparisons.Kind.WEIGHTS && name.matches(".+[-+].+")
                                    ? " In a contrast, each + and - between means needs a space on both sides."
                                    : ""));
        }
        return family.get(names.indexOf(name));
    }
}
