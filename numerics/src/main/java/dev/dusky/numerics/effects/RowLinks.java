package dev.dusky.numerics.effects;

import java.util.LinkedHashSet;
import java.util.Set;

/** Pairs of rows whose residuals are linked, which links their effects too. */
public record RowLinks(int[] later, int[] earlier) {
    public static final RowLinks NONE = new RowLinks(new int[0], new int[0]);

    /** A panel's pairs of levels, and after them any that only these links bring together. */
    Panel.Pairs extend(Panel.Pairs pairs, TermBlock down, TermBlock across) {
        if (later.length == 0) {
            return pairs;
        }
        long width = across.levelCount;
        Set<Long> blocks = new LinkedHashSet<>();
        for (int block = 0; block < pairs.rowLevels().length; block++) {
            blocks.add(pairs.rowLevels()[block] * width + pairs.columnLevels()[block]);
        }
        for (int side = 0; side < 2 * later.length; side++) {
            int row = down.levelOfRows[(side % 2 == 0 ? later : earlier)[side / 2]];
            int column = across.levelOfRows[(side % 2 == 0 ? earlier : later)[side / 2]];
            if (down.offset != across.offset || row > column) {
                blocks.add(row * width + column);
            }
        }
        return new Panel.Pairs(
                blocks.stream().mapToInt(block -> (int) (block / width)).toArray(),
                blocks.stream().mapToInt(block -> (int) (block % width)).toArray(),
                pairs.blockOfRows());
    }
}
