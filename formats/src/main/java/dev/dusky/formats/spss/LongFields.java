package dev.dusky.formats.spss;

import dev.dusky.formats.binary.Cursor;
import dev.dusky.formats.binary.Damage;
import dev.dusky.formats.binary.Source;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The records that lift the limit of eight bytes on names, strings, and strings' labels and missing values. */
final class LongFields {
    static final int LABELS = 21;
    static final int MISSING = 22;

    private static final Pattern PAIR = Pattern.compile("([^=\t\0]{1,64})=([^\t\0]*)");

    private LongFields() {}

    static void apply(
            List<Variable> variables,
            Optional<Cursor> names,
            Optional<Cursor> widths,
            List<Map.Entry<Integer, Cursor>> ofStrings,
            Source source) {
        Map<String, Variable> byName = byName(variables);
        for (Matcher pair = pairs(widths); pair.find(); ) {
            Variable variable = find(byName, pair.group(1));
            String width = pair.group(2).strip();
            Damage.unless(width.matches("\\d{1,5}") && variable.width > 0, "a long string's width is not valid");
            variable.fullWidth = Integer.parseInt(width);
        }
        for (Matcher pair = pairs(names); pair.find(); ) {
            // A name may outlive its variable.
            Variable variable = byName.get(key(pair.group(1)));
            if (variable != null) {
                variable.name = pair.group(2).getBytes(StandardCharsets.ISO_8859_1);
            }
        }
        byName.putAll(byName(variables));
        for (Map.Entry<Integer, Cursor> entry : ofStrings) {
            Cursor record = entry.getValue();
            while (record.remaining() > 0) {
                Variable variable = find(byName, counted(record).keyword());
                Damage.unless(variable.width > 0, "a number has a string's labels or missing values");
                if (entry.getKey() == LABELS) {
                    variable.labels = labels(record, source);
                } else {
                    readMissing(record, variable);
                }
            }
        }
    }

    private static LabelSet labels(Cursor record, Source source) {
        record.skip(4);
        long count = record.unsigned(4);
        Damage.unless(count <= record.remaining() / 8, "it holds fewer value labels than it declares");
        source.room((double) LabelSet.BYTES_PER_LABEL * count);
        LabelSet labels = new LabelSet();
        for (long i = 0; i < count; i++) {
            labels.add(counted(record), counted(record));
        }
        return labels;
    }

    private static void readMissing(Cursor record, Variable variable) {
        int count = record.nextByte();
        long width = record.unsigned(4);
        Damage.unless(count + variable.missing.size() <= 6, "a string has too many missing values");
        for (int i = 0; i < count; i++) {
            // Older versions of PSPP repeat the width before each value.
            if (i > 0 && record.unsignedAt(record.position(), 4) == width) {
                record.skip(4);
            }
            variable.missing.add(record.take(width));
        }
    }

    private static Matcher pairs(Optional<Cursor> record) {
        return PAIR.matcher(record.map(Cursor::keyword).orElse(""));
    }

    private static Cursor counted(Cursor record) {
        return record.take(record.unsigned(4));
    }

    private static Map<String, Variable> byName(List<Variable> variables) {
        Map<String, Variable> byName = new HashMap<>();
        variables.forEach(variable -> byName.putIfAbsent(key(new Cursor(variable.name).keyword()), variable));
        return byName;
    }

    private static Variable find(Map<String, Variable> byName, String name) {
        Variable variable = byName.get(key(name));
        if (variable == null) {
            throw new Damage("its dictionary describes a variable that it does not have");
        }
        return variable;
    }

    /** Case does not count; but bytes beyond ASCII are no letters until they are decoded. */
    private static String key(String name) {
        StringBuilder key = new StringBuilder();
        name.chars().forEach(c -> key.append((char) (c < 128 ? Character.toUpperCase(c) : c)));
        return key.toString();
    }
}
