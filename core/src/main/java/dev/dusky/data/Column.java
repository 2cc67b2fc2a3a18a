package dev.dusky.data;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.internal.tables.PackedColumns;
import dev.dusky.internal.tables.PackedTexts;
import dev.dusky.internal.text.Decimals;
import dev.dusky.internal.text.Names;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A named, immutable column: numbers, or a factor whose cells are levels. Rows count from zero. A missing cell is
 * given as NaN or null.
 */
public final class Column implements Serializable {
    private static final long serialVersionUID = 1L;

    private static final int MISSING = -1;
    private static final double[] NO_NUMBERS = {};

    static {
        PackedColumns.register(new Packed());
    }

    private final String name;
    private final Kind kind;
    private final double[] numbers;
    /** A factor's cells, or how each number was spelt where that says more than its value. */
    private final int[] codes;

    /** Never changed. The spellings of numbers may repeat. */
    private final List<String> labels;

    private final FactorTraits traits;

    private enum Kind {
        NUMBERS,
        SORTED_LEVELS,
        /** Sorted too, but the user has said that the cells are categories. */
        DECLARED_LEVELS,
        GIVEN_LEVELS
    }

    private Column(String name, Kind kind, double[] numbers, int[] codes, List<String> labels) {
        this(name, kind, numbers, codes, labels, FactorTraits.NONE);
    }

    private Column(String name, Kind kind, double[] numbers, int[] codes, List<String> labels, FactorTraits traits) {
        this.traits = traits;
        this.name = Objects.requireNonNull(name);
        this.kind = kind;
        this.numbers = numbers;
        this.codes = codes;
        this.labels = labels;
    }

    /** A column of numbers. */
    public static Column numeric(String name, double... values) {
        return new Column(name, Kind.NUMBERS, values.clone(), new int[0], List.of());
    }

    /** A factor whose levels are the distinct cells, sorted by character code and so alike in every locale. */
    public static Column text(String name, @Nullable String... cells) {
        return encode(name, cells).sortedBy(Comparator.naturalOrder(), Kind.SORTED_LEVELS);
    }

    /**
     * A factor with its levels in the order given; the first is the baseline.
     *
     * @throws InputException if a level is repeated or a cell is not among the levels
     */
    public static Column factor(String name, List<String> levels, @Nullable String... cells) {
        Map<String, Integer> positions = new HashMap<>();
        for (String level : levels) {
            if (positions.put(level, positions.size()) != null) {
                throw new InputException(Code.DATA, "The level '" + level + "' of '" + name + "' is given twice.");
            }
        }
        Column found = encode(name, cells);
        int[] recoding = new int[found.labels.size()];
        for (int code = 0; code < recoding.length; code++) {
            Integer position = positions.get(found.labels.get(code));
            if (position == null) {
                throw new InputException(
                        Code.DATA,
                        "'" + name + "' holds '" + found.labels.get(code) + "', which is not among its levels: "
                                + Names.list(levels) + ".");
            }
            recoding[code] = position;
        }
        return found.recode(recoding, levels, Kind.GIVEN_LEVELS);
    }

    /**
     * Numbers if every cell is one, and otherwise {@link #text}. Spellings are kept, so that identifiers such as 007
     * and 7 are different groups.
     */
    public static Column parse(String name, @Nullable String... cells) {
        return parse(name, cells.length, row -> cells[row], () -> {
            PackedTexts packed = new PackedTexts();
            Arrays.stream(cells).forEach(cell -> packed.add(cell == null ? "" : cell));
            return packed;
        });
    }

    private static Column parse(
            String name, int size, IntFunction<@Nullable String> cells, Supplier<PackedTexts> spellings) {
        double[] numbers = new double[size];
        boolean plain = true;
        for (int row = 0; row < size; row++) {
            String cell = cells.apply(row);
            numbers[row] = cell == null ? Double.NaN : Decimals.parse(cell);
            if (cell != null && Double.isNaN(numbers[row])) {
                return encode(name, size, cells).sortedBy(Comparator.naturalOrder(), Kind.SORTED_LEVELS);
            }
            plain = plain && (cell == null || Decimals.isPlainInteger(cell));
        }
        // Measurements are mostly distinct, so looking for repeated spellings would cost more than it saves.
        return plain
                ? new Column(name, Kind.NUMBERS, numbers, new int[0], List.of())
                : new Column(
                        name,
                        Kind.NUMBERS,
                        numbers,
                        IntStream.range(0, size).toArray(),
                        spellings.get().trimmed());
    }

    public String name() {
        return name;
    }

    public int size() {
        return isNumeric() ? numbers.length : codes.length;
    }

    public boolean isNumeric() {
        return kind == Kind.NUMBERS;
    }

    /** Whether this is a factor whose order means something: it was given, or follows numbers, not the alphabet. */
    public boolean hasMeaningfulOrder() {
        return kind == Kind.GIVEN_LEVELS;
    }

    /** Whether this is an ordered factor: its levels can be compared, and its usual contrasts are polynomial. */
    public boolean isOrdered() {
        return traits.ordered();
    }

    /** This column as an ordered factor. A factor keeps its levels; numbers become levels in increasing order. */
    public Column asOrdered() {
        return (isNumeric() ? asFactor() : this).with(new FactorTraits(true, traits.contrasts(), traits.values()));
    }

    /** The contrasts that this factor was given, if any. */
    public Optional<Contrasts> contrasts() {
        return Optional.ofNullable(traits.contrasts());
    }

    /**
     * This factor with its own contrasts.
     *
     * @throws InputException if it is numeric, or a given matrix has not a row for each level
     */
    public Column withContrasts(Contrasts contrasts) {
        if (isNumeric()) {
            throw new InputException(
                            Code.DATA,
                            "'" + name + "' holds numbers, and only a factor has contrasts. Declare it a factor.")
                    .withSettings("factor");
        }
        if (contrasts.name().isEmpty()) {
            contrasts.matrix(labels.size());
        }
        return with(new FactorTraits(traits.ordered(), contrasts, traits.values()));
    }

    private Column with(FactorTraits newTraits) {
        return new Column(
                name, kind == Kind.SORTED_LEVELS ? Kind.DECLARED_LEVELS : kind, numbers, codes, labels, newTraits);
    }

    public boolean isMissing(int row) {
        return isNumeric() ? Double.isNaN(numbers[row]) : codes[row] == MISSING;
    }

    /** A copy of a numeric column's values. */
    public double[] numbers() {
        require(isNumeric(), "numeric");
        return numbers.clone();
    }

    /** A factor's levels, in order. */
    public List<String> levels() {
        require(!isNumeric(), "a factor");
        return labels;
    }

    /** The position in {@link #levels} of each of a factor's cells; -1 where missing. */
    public int[] codes() {
        require(!isNumeric(), "a factor");
        return codes.clone();
    }

    /** A cell as text; null where missing. */
    public @Nullable String cell(int row) {
        if (isMissing(row)) {
            return null;
        }
        return codes.length == 0 ? Names.number(numbers[row]) : labels.get(codes[row]);
    }

    /** This column as a factor with no unused level. Numbers become levels in increasing order. */
    public Column asFactor() {
        if (!isNumeric()) {
            return withoutUnusedLevels();
        }
        if (codes.length > 0) {
            Column spelt = encode(name, size(), this::cell);
            Map<String, Double> values =
                    spelt.labels.stream().collect(Collectors.toMap(label -> label, Decimals::parse));
            Comparator<String> byValue = Comparator.comparing(values::get);
            return spelt.sortedBy(byValue.thenComparing(Comparator.naturalOrder()), Kind.GIVEN_LEVELS);
        }
        if (holdsSmallWholeNumbers()) {
            // Identifiers are mostly such, and are their own codes; hashing a million of them would take longer than a
            // fit's step.
            int[] values = new int[numbers.length];
            Arrays.setAll(values, row -> isMissing(row) ? MISSING : (int) numbers[row]);
            List<String> all = IntStream.rangeClosed(
                            0, Arrays.stream(values).max().orElse(MISSING))
                    .mapToObj(Integer::toString)
                    .toList();
            return new Column(name, Kind.GIVEN_LEVELS, NO_NUMBERS, values, all).withoutUnusedLevels();
        }
        Map<Double, Integer> seen = new LinkedHashMap<>();
        int[] found = new int[numbers.length];
        for (int row = 0; row < found.length; row++) {
            // A group's rows mostly come together. Adding zero turns -0.0 into 0.0.
            found[row] = row > 0 && numbers[row] == numbers[row - 1]
                    ? found[row - 1]
                    : isMissing(row) ? MISSING : seen.computeIfAbsent(numbers[row] + 0.0, value -> seen.size());
        }
        List<Double> sorted = seen.keySet().stream().sorted().toList();
        int[] recoding = seen.keySet().stream()
                .mapToInt(value -> Collections.binarySearch(sorted, value))
                .toArray();
        return new Column(name, Kind.GIVEN_LEVELS, NO_NUMBERS, found, List.of())
                .recode(recoding, sorted.stream().map(Names::number).toList(), Kind.GIVEN_LEVELS);
    }

    /** The given rows, in the order given. */
    public Column select(int... rows) {
        double[] keptNumbers = new double[isNumeric() ? rows.length : 0];
        int[] keptCodes = new int[codes.length == 0 ? 0 : rows.length];
        for (int i = 0; i < keptNumbers.length; i++) {
            keptNumbers[i] = numbers[rows[i]];
        }
        for (int i = 0; i < keptCodes.length; i++) {
            keptCodes[i] = codes[rows[i]];
        }
        return new Column(name, kind, keptNumbers, keptCodes, labels, traits);
    }

    /** The same cells under another name. */
    public Column named(String newName) {
        return new Column(newName, kind, numbers, codes, labels, traits);
    }

    private static Column encode(String name, @Nullable String[] cells) {
        return encode(name, cells.length, row -> cells[row]);
    }

    private static Column encode(String name, int size, IntFunction<@Nullable String> cells) {
        Map<String, Integer> seen = new LinkedHashMap<>();
        int[] codes = new int[size];
        for (int row = 0; row < size; row++) {
            String cell = cells.apply(row);
            codes[row] = cell == null ? MISSING : seen.computeIfAbsent(cell, label -> seen.size());
        }
        return new Column(name, Kind.SORTED_LEVELS, NO_NUMBERS, codes, List.copyOf(seen.keySet()));
    }

    private Column sortedBy(Comparator<String> order, Kind newKind) {
        List<String> sorted = labels.stream().sorted(order).toList();
        return recode(
                labels.stream()
                        .mapToInt(label -> Collections.binarySearch(sorted, label, order))
                        .toArray(),
                sorted,
                newKind);
    }

    private boolean holdsSmallWholeNumbers() {
        for (double value : numbers) {
            if (!Double.isNaN(value) && (value != (int) value || value < 0 || value > numbers.length)) {
                return false;
            }
        }
        return true;
    }

    private Column withoutUnusedLevels() {
        boolean[] used = new boolean[labels.size()];
        for (int code : codes) {
            if (code != MISSING) {
                used[code] = true;
            }
        }
        int[] recoding = new int[used.length];
        List<String> kept = new ArrayList<>();
        for (int code = 0; code < used.length; code++) {
            recoding[code] = kept.size();
            if (used[code]) {
                kept.add(labels.get(code));
            }
        }
        return kept.size() == labels.size() ? this : recode(recoding, kept, kind);
    }

    private Column recode(int[] recoding, List<String> newLabels, Kind newKind) {
        int[] newCodes = new int[codes.length];
        for (int row = 0; row < newCodes.length; row++) {
            newCodes[row] = codes[row] == MISSING ? MISSING : recoding[codes[row]];
        }
        return new Column(name, newKind, NO_NUMBERS, newCodes, List.copyOf(newLabels), traits);
    }

    private void require(boolean holds, String what) {
        if (!holds) {
            throw new IllegalStateException("Column '" + name + "' is not " + what + ".");
        }
    }

    private static final class Packed implements PackedColumns.Access {
        @Override
        public Column parse(String name, PackedTexts cells) {
            return Column.parse(
                    name,
                    cells.size(),
                    row -> {
                        String cell = cells.get(row);
                        return cell.isEmpty() ? null : cell;
                    },
                    () -> cells);
        }

        @Override
        public Column blanked(Column column, IntPredicate rows) {
            double[] numbers = column.numbers.clone();
            int[] codes = column.codes.clone();
            Arrays.setAll(numbers, row -> rows.test(row) ? Double.NaN : numbers[row]);
            Arrays.setAll(codes, row -> rows.test(row) ? MISSING : codes[row]);
            Column blanked = new Column(column.name, column.kind, numbers, codes, column.labels, column.traits);
            return blanked.isNumeric() ? blanked : blanked.withoutUnusedLevels();
        }

        @Override
        public boolean isDeclared(Column column) {
            return column.kind == Kind.DECLARED_LEVELS || column.kind == Kind.GIVEN_LEVELS;
        }

        @Override
        public Column labelling(Column factor, Map<String, Double> values) {
            return factor.with(new FactorTraits(factor.isOrdered(), factor.traits.contrasts(), Map.copyOf(values)));
        }

        @Override
        public Map<String, Double> labelledValues(Column column) {
            return column.traits.values();
        }
    }
}
