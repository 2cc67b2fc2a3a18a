package dev.dusky.internal.fits;

import dev.dusky.fit.Capability;
import dev.dusky.fit.Fit;
import dev.dusky.internal.arrays.TermMatrices;
import java.util.Arrays;
import java.util.Optional;

/**
 * The normal approximation to the random effects given the data, from which a prediction's standard error follows. The
 * effects are L u, level by level, and u has precision H.
 *
 * @param factors each term's L, in the user's units
 * @param rows with the columns and values, the lower triangle of H, or of a larger matrix that leaves H when the
 *     unknowns after the effects are eliminated; without the precision of any kernel, which follows from its places
 * @param slopes for each fixed effect, how fast the predicted u falls as it rises
 */
public record EffectsUncertainty(TermMatrices factors, int[] rows, int[] columns, double[] values, double[][] slopes) {
    /** The order of the matrix. */
    public int unknownCount() {
        return Arrays.stream(rows).max().orElse(-1) + 1;
    }

    /** Gives a fit's uncertainty, if it has one. */
    public interface Source extends Capability {
        Optional<EffectsUncertainty> of(Fit fit);
    }
}
