package dev.dusky.formats.stata;

import dev.dusky.formats.binary.Cursor;
import dev.dusky.formats.binary.Damage;
import dev.dusky.formats.binary.Source;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The formats 117 to 119, of Stata 13 and later, whose sections stand between tags. */
final class TaggedLayout {
    private static final int MAP = 14 * 8;
    private static final int TEXT = 130;

    private TaggedLayout() {}

    static DataSet read(Cursor whole, Source source) {
        whole.expect("<stata_dta><header>");
        String number = section(whole, "release", 3).keyword();
        Damage.unless(number.matches("\\d{3}"), "its format has no number");
        int release = Integer.parseInt(number);
        if (release < 117 || release > 119) {
            throw source.refusal("is a Stata data set of the format " + release
                    + ", and 113 to 119 are read. Save it with Stata's saveold, or as CSV.");
        }
        String order = section(whole, "byteorder", 3).keyword();
        Damage.unless(order.matches("[ML]SF"), "its order of bytes is unknown");
        Cursor file = whole.take(whole.remaining()).ordered(order.equals("MSF"));
        boolean unicode = release > 117;
        int countWidth = release == 119 ? 4 : 2;
        int count = source.columns(section(file, "K", countWidth).unsigned(countWidth));
        long rows = section(file, "N", unicode ? 8 : 4).unsigned(unicode ? 8 : 4);
        file.expect("<label>");
        file.skip(file.unsigned(unicode ? 2 : 1));
        file.expect("</label><timestamp>");
        file.skip(file.nextByte());
        file.expect("</timestamp></header>");
        // The sections come in a fixed order, so their tags are a better guide than the map.
        section(file, "map", MAP);
        List<DataSet.Variable> variables = variables(file, count, unicode, countWidth);
        file.expect("<characteristics>");
        while (file.accept("<ch>")) {
            file.skip(file.unsigned(4));
            file.expect("</ch>");
        }
        file.expect("</characteristics><data>");
        Cursor cells = DataSet.cells(file, variables, rows);
        file.expect("</data><strls>");
        Map<DataSet.Place, byte[]> longStrings = longStrings(file, unicode, source);
        file.expect("</strls><value_labels>");
        Map<String, Map<Double, byte[]>> labelSets = new HashMap<>();
        while (file.accept("<lbl>")) {
            DataSet.readLabelSet(file, nameWidth(unicode), labelSets, source);
            file.expect("</lbl>");
        }
        file.expect("</value_labels></stata_dta>");
        return new DataSet(release, variables, source.rows(rows), cells, longStrings, labelSets);
    }

    private static List<DataSet.Variable> variables(Cursor file, long count, boolean unicode, int countWidth) {
        Cursor listed = section(file, "variable_types", 2 * count);
        int[] types = new int[(int) count];
        Arrays.setAll(types, j -> (int) listed.unsignedAt(2L * j, 2));
        Cursor names = section(file, "varnames", nameWidth(unicode) * count);
        section(file, "sortlist", countWidth * (count + 1));
        Cursor formats = section(file, "formats", (unicode ? 57 : 49) * count);
        Cursor labelSets = section(file, "value_label_names", nameWidth(unicode) * count);
        section(file, "variable_labels", (unicode ? 321 : 81) * count);
        return DataSet.variables(types, names, formats, labelSets);
    }

    private static Map<DataSet.Place, byte[]> longStrings(Cursor file, boolean unicode, Source source) {
        Map<DataSet.Place, byte[]> strings = new HashMap<>();
        source.room(file.remaining());
        while (file.accept("GSO")) {
            DataSet.Place place = new DataSet.Place(file.unsigned(4), file.unsigned(unicode ? 8 : 4));
            boolean isText = file.nextByte() == TEXT;
            Cursor content = file.take(file.unsigned(4));
            strings.put(place, isText ? content.terminated() : content.copy());
            if (Integer.bitCount(strings.size()) == 1) {
                source.room((double) DataSet.BYTES_PER_ENTRY * strings.size());
            }
        }
        return strings;
    }

    private static int nameWidth(boolean unicode) {
        return unicode ? 129 : 33;
    }

    private static Cursor section(Cursor file, String tag, long length) {
        file.expect("<" + tag + ">");
        Cursor content = file.take(length);
        file.expect("</" + tag + ">");
        return content;
    }
}
