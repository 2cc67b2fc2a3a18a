package dev.dusky.internal.predictors;

import dev.dusky.spi.Density;
import dev.dusky.spi.IndependentLikelihood;
import org.jspecify.annotations.Nullable;

/** The family's densities at each value of the dispersion predictor. Safe for use by several threads. */
final class FamilyDensities {
    /** A formula of factors has few values, so the latest are kept. */
    private static final int KEPT = 1024;

    final Density typical;
    final int parameterCount;
    private final IndependentLikelihood family;
    private final double[] parameters;
    private final @Nullable OwnDispersion dispersion;
    /** Threads may overwrite each other's entries, which are immutable. */
    private final @Nullable Entry[] latest;

    private record Entry(double logDispersion, Density density) {}

    FamilyDensities(IndependentLikelihood family, double[] parameters, @Nullable OwnDispersion dispersion) {
        this.family = family;
        this.parameters = parameters;
        this.dispersion = dispersion;
        parameterCount = parameters.length;
        typical = family.given(parameters.clone());
        latest = new Entry[dispersion == null ? 0 : KEPT];
    }

    Density at(double logDispersion) {
        if (dispersion == null) {
            return typical;
        }
        int place = Math.floorMod(Double.hashCode(logDispersion), KEPT - 3);
        Entry entry = latest[place];
        if (entry == null || entry.logDispersion != logDispersion) {
            double[] own = parameters.clone();
            own[dispersion.parameter()] = dispersion.value(logDispersion);
            entry = new Entry(logDispersion, family.given(own));
            latest[place] = entry;
        }
        return entry.density;
    }
}
