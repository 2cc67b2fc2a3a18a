package dev.dusky.mcml;

import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.numerics.effects.EffectsSystem;
import org.jspecify.annotations.Nullable;

/** The root under a dense kernel. It is the system's own factor, which is made again if another has replaced it. */
record KernelRoot(EffectsSystem system, double[] matrix, TermMatrices factors, double logDeterminant) implements Root {
    /** Null if H is not positive definite. */
    static @Nullable KernelRoot of(EffectsSystem system, double[] matrix, TermMatrices factors) {
        return system.factor(matrix, factors)
                ? new KernelRoot(system, matrix, factors, -system.logDeterminant() / 2)
                : null;
    }

    @Override
    public double[] times(double[] standard) {
        system.factor(matrix, factors);
        return system.correlate(standard.clone());
    }

    @Override
    public double[] transposeTimes(double[] gradient) {
        system.factor(matrix, factors);
        return system.standardise(gradient);
    }
}
