package dev.dusky.formats.stata;

import dev.dusky.formats.binary.Cursor;
import dev.dusky.formats.binary.Damage;
import dev.dusky.formats.binary.Source;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The formats 113 to 115, of Stata 8 to 12. */
final class PlainLayout {
    private static final int NAME = 33;
    private static final int LABEL = 81;
    private static final int TIME_STAMP = 18;
    private static final int FIRST_NUMERIC_TYPE = 251;

    private PlainLayout() {}

    static DataSet read(Cursor whole, Source source) {
        Cursor file = whole.ordered(whole.byteAt(1) == 1);
        int release = file.nextByte();
        file.skip(3);
        int[] types = new int[source.columns(file.unsigned(2))];
        long rows = file.unsigned(4);
        file.skip(LABEL + TIME_STAMP);
        for (int j = 0; j < types.length; j++) {
            int type = file.nextByte();
            types[j] = type < FIRST_NUMERIC_TYPE ? type : Storage.BYTE - (type - FIRST_NUMERIC_TYPE);
        }
        long count = types.length;
        Cursor names = file.take(NAME * count);
        file.skip(2 * (count + 1));
        Cursor formats = file.take((release == 113 ? 12 : 49) * count);
        List<DataSet.Variable> variables = DataSet.variables(types, names, formats, file.take(NAME * count));
        file.skip(LABEL * count);
        // Notes and characteristics, up to one of the type zero.
        while (file.nextByte() != 0) {
            file.skip(file.unsigned(4));
        }
        Damage.unless(file.nextInt() == 0, "its notes do not end");
        Cursor cells = DataSet.cells(file, variables, rows);
        Map<String, Map<Double, byte[]>> labelSets = new HashMap<>();
        while (file.remaining() > 0) {
            DataSet.readLabelSet(file, NAME, labelSets, source);
        }
        return new DataSet(release, variables, source.rows(rows), cells, Map.of(), labelSets);
    }
}
