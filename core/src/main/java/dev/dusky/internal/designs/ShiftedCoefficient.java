package dev.dusky.internal.designs;

import java.util.List;

/** Says which of a group's coefficients a mixture for each level shifts. */
public final class ShiftedCoefficient {
    private ShiftedCoefficient() {}

    /** The place of the intercept, or of the only coefficient, among those of all the group's terms; or else -1. */
    public static int among(List<String> coefficients) {
        return coefficients.size() == 1 ? 0 : coefficients.indexOf("(Intercept)");
    }
}
