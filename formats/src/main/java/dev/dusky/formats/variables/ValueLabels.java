package dev.dusky.formats.variables;

import dev.dusky.data.Column;
import dev.dusky.internal.resources.Lazy;
import dev.dusky.internal.text.Names;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A variable's value labels, and the decision whether they make it a factor. */
final class ValueLabels<C extends Comparable<C>> {
    private static final Logger LOG = LoggerFactory.getLogger(ValueLabels.class);

    /** An entry of a sorted set, with its key. */
    private static final int BYTES_PER_CODE = 100;

    private final String title;
    private final Map<C, byte[]> labels;
    private final Encoding encoding;
    private final Function<C, String> spelling;
    private final Predicate<C> isMissing;
    private final Supplier<SortedMap<C, String>> decoded = new Lazy<>(this::decode);
    private final Supplier<Set<String>> shared = new Lazy<>(this::findShared);

    ValueLabels(
            String title,
            Map<C, byte[]> labels,
            Encoding encoding,
            Function<C, String> spelling,
            Predicate<C> isMissing) {
        this.title = title;
        this.labels = labels;
        this.encoding = encoding;
        this.spelling = spelling;
        this.isMissing = isMissing;
    }

    /** A value as it is passed on: its label, with the code if another has the same, or else the code. */
    String written(C code) {
        String label = labels.isEmpty() ? null : decoded.get().get(code);
        if (label == null) {
            return spelling.apply(code);
        }
        return shared.get().contains(label) ? label + " (" + spelling.apply(code) + ")" : label;
    }

    /**
     * The factor, unless the variable is a measurement: one with no label on any value that it holds, or a numeric
     * one with labels on half of its distinct values at most.
     */
    Optional<Column> factor(int size, IntFunction<@Nullable C> codes, boolean numeric) {
        SortedMap<C, String> levels = new TreeMap<>(decoded.get());
        if (levels.isEmpty()) {
            return Optional.empty();
        }
        encoding.source().room(3.0 * Integer.BYTES * size);
        SortedSet<C> labelled = new TreeSet<>();
        SortedSet<C> bare = new TreeSet<>();
        for (int row = 0; row < size; row++) {
            C code = codes.apply(row);
            if (code != null && (levels.containsKey(code) ? labelled : bare).add(code)) {
                encoding.source().room(BYTES_PER_CODE);
            }
        }
        if (labelled.isEmpty()) {
            return Optional.empty();
        }
        if (numeric && labelled.size() <= bare.size()) {
            LOG.warn(
                    "'{}' is read as numbers, because only {} of its {} values have labels: {}. These count as "
                            + "numbers too, so declare any that means no answer as missing in the file.",
                    title,
                    labelled.size(),
                    labelled.size() + bare.size(),
                    Names.list(labelled.stream()
                            .map(code -> spelling.apply(code) + " = " + levels.get(code))
                            .toList()));
            return Optional.empty();
        }
        encoding.check(title, levels.keySet().stream().map(labels::get));
        if (!bare.isEmpty()) {
            LOG.warn(
                    "'{}' is read as a factor, in which the values without a label are levels too: {}.",
                    title,
                    Names.list(bare.stream().map(spelling).toList()));
            bare.forEach(code -> levels.put(code, spelling.apply(code)));
        }
        return Optional.of(LabelledLevels.of(title, levels, spelling).factor(title, size, codes));
    }

    private SortedMap<C, String> decode() {
        SortedMap<C, String> texts = new TreeMap<>();
        labels.forEach((code, bytes) -> {
            String label = encoding.lenient(bytes).strip();
            if (!label.isEmpty() && !isMissing.test(code)) {
                texts.put(code, label);
            }
        });
        return texts;
    }

    private Set<String> findShared() {
        Set<String> seen = new HashSet<>();
        return decoded.get().values().stream().filter(label -> !seen.add(label)).collect(Collectors.toSet());
    }
}
