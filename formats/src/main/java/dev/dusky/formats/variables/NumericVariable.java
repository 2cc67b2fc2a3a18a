package dev.dusky.formats.variables;

import dev.dusky.data.Column;
import dev.dusky.internal.tables.StoredColumn;
import java.util.Arrays;
import java.util.Map;
import java.util.function.DoublePredicate;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A variable stored as numbers, which may be a measurement, a date or a labelled factor. */
public final class NumericVariable {
    private static final Logger LOG = LoggerFactory.getLogger(NumericVariable.class);
    private static final int BYTES_PER_TEXT = 100;

    private final String title;
    private final int size;
    private final IntToDoubleFunction values;
    private final Encoding encoding;
    private IntFunction<String> missingCodes = row -> "";
    private DoublePredicate declaredMissing = value -> false;
    private Map<Double, byte[]> labels = Map.of();
    private TimeScale scale = TimeScale.NONE;
    private @Nullable String absentLabels;

    /** A value is NaN where the format itself marks it as missing. */
    public NumericVariable(String title, int size, IntToDoubleFunction values, Encoding encoding) {
        this.title = title;
        this.size = size;
        this.values = values;
        this.encoding = encoding;
    }

    /** How a row whose value is NaN is written, such as ".a". */
    public NumericVariable missingCodes(IntFunction<String> codes) {
        missingCodes = codes;
        return this;
    }

    /** Ordinary numbers that stand for no value, such as -99. */
    public NumericVariable declaredMissing(DoublePredicate test) {
        declaredMissing = test;
        return this;
    }

    public NumericVariable labels(Map<Double, byte[]> byCode) {
        labels = byCode;
        return this;
    }

    /** Names labels that the variable refers to and the file does not hold. */
    public NumericVariable absentLabels(@Nullable String name) {
        absentLabels = name;
        return this;
    }

    public NumericVariable scale(TimeScale shown) {
        scale = shown;
        return this;
    }

    public StoredColumn stored() {
        ValueLabels<Double> labelled = new ValueLabels<>(
                title, labels, encoding, scale::text, code -> code.isNaN() || declaredMissing.test(code));
        return StoredColumn.ofFile(title, size, row -> written(row, labelled), () -> typed(labelled));
    }

    private String written(int row, ValueLabels<Double> labelled) {
        double value = values.applyAsDouble(row);
        if (Double.isNaN(value)) {
            return missingCodes.apply(row);
        }
        // Adding zero turns -0.0 into 0.0.
        return declaredMissing.test(value) ? Spelling.exact(value) : labelled.written(value + 0.0);
    }

    private Column typed(ValueLabels<Double> labelled) {
        encoding.source().room(2.0 * Double.BYTES * size);
        double[] numbers = new double[size];
        for (int row = 0; row < size; row++) {
            double value = values.applyAsDouble(row);
            numbers[row] = Double.isNaN(value) || declaredMissing.test(value) ? Double.NaN : value;
        }
        if (absentLabels != null) {
            LOG.warn(
                    "'{}' is read as numbers, because {} does not hold its value labels, '{}'. If the numbers are "
                            + "codes, use factor().",
                    title,
                    encoding.source().name(),
                    absentLabels);
        }
        return labelled.factor(size, row -> Double.isNaN(numbers[row]) ? null : numbers[row] + 0.0, true)
                .orElseGet(() -> unlabelled(numbers));
    }

    private Column unlabelled(double[] numbers) {
        boolean isTime = scale.shown() != TimeScale.Shown.NUMBER;
        if (!isTime && !holdsLongIdentifiers(numbers)) {
            return Column.numeric(title, numbers);
        }
        encoding.source().room((double) BYTES_PER_TEXT * size);
        @Nullable String[] cells = new String[size];
        for (int row = 0; row < size; row++) {
            cells[row] = Double.isNaN(numbers[row]) ? null : scale.text(numbers[row]);
        }
        return isTime ? Column.text(title, cells) : Column.parse(title, cells);
    }

    private static boolean holdsLongIdentifiers(double[] numbers) {
        return Arrays.stream(numbers).allMatch(value -> Double.isNaN(value) || Spelling.isWhole(value))
                && Arrays.stream(numbers).anyMatch(value -> Math.abs(value) >= Spelling.LONG_IDENTIFIER);
    }
}
