package dev.dusky.formats.spss;

import dev.dusky.formats.binary.Cursor;
import dev.dusky.formats.binary.Damage;
import dev.dusky.formats.binary.Source;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The records that come before the cases. */
final class Dictionary {
    static final int SLOT = 8;

    private static final int END = 999;
    private static final int CONTINUATION = -1;

    final List<Variable> variables = new ArrayList<>();
    final int compression;
    final double bias;

    /** Negative if the writer did not know. */
    long declaredRows;

    double systemMissing = -Double.MAX_VALUE;

    private final Source source;
    private final Map<Integer, Variable> bySlot = new HashMap<>();
    private final Map<Integer, Cursor> extensions = new HashMap<>();
    private int slots;
    private int slotsOwed;

    /** Reads from the file's start up to its cases. */
    Dictionary(Cursor file, Source source) {
        this.source = source;
        file.skip(72);
        compression = file.nextInt();
        file.skip(4);
        declaredRows = file.nextInt();
        bias = file.take(8).doubleAt(0);
        file.skip(84);
        List<Map.Entry<Integer, Cursor>> ofStrings = new ArrayList<>();
        for (int type = file.nextInt(); type != END; type = file.nextInt()) {
            switch (type) {
                case 2 -> readVariable(file);
                case 3 -> readLabels(file);
                case 6 -> file.skip(80 * file.unsigned(4));
                case 7 -> readExtension(file, ofStrings);
                default -> throw new Damage("its dictionary has an unknown record");
            }
        }
        file.skip(4);
        source.columns(variables.size());
        Damage.unless(slotsOwed == 0, "a string is wider than its place");
        extension(4).ifPresent(floats -> systemMissing = floats.doubleAt(0));
        if (declaredRows < 0) {
            extension(16).ifPresent(counts -> declaredRows = counts.unsignedAt(8, 8));
        }
        LongFields.apply(variables, extension(13), extension(14), ofStrings, source);
    }

    long rowLength() {
        return (long) SLOT * slots;
    }

    /** The encoding's name, or else its Windows code page. Old files claim ASCII whatever they hold. */
    String encoding() {
        int page = extension(3).map(machine -> (int) machine.signedAt(28, 4)).orElse(0);
        return extension(20).map(Cursor::keyword).orElseGet(() -> {
            if (page > 28590 && page <= 28605) {
                return "ISO-8859-" + (page - 28590);
            }
            return switch (page) {
                case 0, 1, 2, 3, 4, 20127 -> "";
                case 65001 -> "UTF-8";
                case 874, 932, 936, 949, 950 -> "MS" + page;
                default -> "cp" + page;
            };
        });
    }

    private Optional<Cursor> extension(int subtype) {
        return Optional.ofNullable(extensions.get(subtype));
    }

    private void readVariable(Cursor file) {
        int width = file.nextInt();
        Damage.unless(
                slotsOwed > 0 ? width == CONTINUATION : width >= 0 && width <= 255, "a variable's width is not valid");
        Variable variable = new Variable(file, width, SLOT * slots++);
        if (width == CONTINUATION) {
            slotsOwed--;
            return;
        }
        slotsOwed = Math.max(0, width - 1) / SLOT;
        variables.add(variable);
        bySlot.put(slots, variable);
        if (Integer.bitCount(variables.size()) == 1) {
            source.columns(variables.size());
        }
    }

    private void readLabels(Cursor file) {
        long count = file.unsigned(4);
        Damage.unless(count <= file.remaining() / (2 * SLOT), "it holds fewer value labels than it declares");
        source.room((double) LabelSet.BYTES_PER_LABEL * count);
        LabelSet labels = new LabelSet();
        for (long i = 0; i < count; i++) {
            Cursor code = file.take(SLOT);
            int length = file.nextByte();
            labels.add(code, file.take(length));
            file.skip(SLOT - 1 - length % SLOT);
        }
        Damage.unless(file.nextInt() == 4, "its value labels belong to no variable");
        Cursor owners = file.take(4 * file.unsigned(4));
        while (owners.remaining() > 0) {
            Variable owner = bySlot.get(owners.nextInt());
            if (owner == null) {
                throw new Damage("its value labels belong to no variable");
            }
            owner.labels = labels;
        }
    }

    private void readExtension(Cursor file, List<Map.Entry<Integer, Cursor>> ofStrings) {
        int subtype = file.nextInt();
        Cursor content = file.take(file.unsigned(4) * file.unsigned(4));
        if (subtype == LongFields.LABELS || subtype == LongFields.MISSING) {
            // Some writers give each variable a record of its own.
            Damage.unless(ofStrings.size() <= 2 * variables.size(), "its dictionary repeats itself");
            ofStrings.add(Map.entry(subtype, content));
        } else if (subtype >= 0 && subtype < LongFields.LABELS) {
            extensions.put(subtype, content);
        }
    }
}
