package dev.dusky.formats.spss;

import dev.dusky.formats.binary.Cursor;
import dev.dusky.formats.variables.Encoding;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Value labels, which many variables may share. Only a variable's type says whether the codes are numbers. */
final class LabelSet {
    /** A label's entries here and in a map. */
    static final int BYTES_PER_LABEL = 300;

    private final List<Label> labels = new ArrayList<>();
    private @Nullable Map<Double, byte[]> ofNumbers;
    private @Nullable Map<String, byte[]> ofTexts;

    private record Label(Cursor code, byte[] text) {}

    void add(Cursor code, Cursor text) {
        labels.add(new Label(code, text.unpadded()));
    }

    Map<Double, byte[]> ofNumbers() {
        if (ofNumbers == null) {
            // Adding zero turns -0.0 into 0.0.
            ofNumbers = keyed(code -> code.doubleAt(0) + 0.0);
        }
        return ofNumbers;
    }

    Map<String, byte[]> ofTexts(Encoding encoding) {
        if (ofTexts == null) {
            ofTexts = keyed(code -> encoding.lenient(code.unpadded()));
        }
        return ofTexts;
    }

    private <C> Map<C, byte[]> keyed(Function<Cursor, C> key) {
        Map<C, byte[]> byCode = new HashMap<>();
        labels.forEach(label -> byCode.putIfAbsent(key.apply(label.code()), label.text()));
        return byCode;
    }
}
