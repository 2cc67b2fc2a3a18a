package dev.dusky.formula;

import dev.dusky.design.Design;
import dev.dusky.internal.arrays.MatrixColumn;
import java.util.Arrays;
import java.util.List;

/** A design's X as it is stored, without the zeros that {@link Design#fixedColumns} would spell out. */
public final class FixedColumns {
    private FixedColumns() {}

    public static List<MatrixColumn> of(Design design) {
        return design instanceof EvaluatedDesign evaluated
                ? evaluated.fixed()
                : Arrays.stream(design.fixedColumns()).map(MatrixColumn::whole).toList();
    }
}
