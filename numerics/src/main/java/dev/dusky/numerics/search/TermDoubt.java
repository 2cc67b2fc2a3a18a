package dev.dusky.numerics.search;

import dev.dusky.spi.Parameter;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;

/**
 * Whether, and where, a random term may have another maximum. A term's size is the standard deviation that it adds to a
 * typical row.
 *
 * @param first the place of its first parameter in theta
 * @param size its size at any theta
 * @param peaks the sizes at which a scan found other maxima
 */
public record TermDoubt(
        String group,
        int first,
        List<Parameter> parameters,
        ToDoubleFunction<double[]> size,
        Range range,
        List<Double> peaks,
        Set<Sign> signs,
        Shapes shapes) {
    /**
     * The points in theta from a scan of a kernel's shapes.
     *
     * @param peaks those above all their neighbours
     * @param all the highest first
     */
    public record Shapes(List<double[]> peaks, List<double[]> all) {
        public static final Shapes NONE = new Shapes(List.of(), List.of());
    }
    /**
     * The sizes between which to look.
     *
     * @param low as good as no effects
     * @param middle effects that the data show plainly
     * @param high as good as fixed effects
     */
    public record Range(double low, double middle, double high) {}

    /** A reason to look further. */
    public enum Sign {
        /** A covariate's slope within the levels is far from its slope between them. */
        SLOPES_DIFFER,
        /** The same, within and between the levels of all terms together. */
        SLOPES_DIFFER_JOINTLY,
        /** A scan of the term's size has more than one peak. */
        SECOND_PEAK,
        /** The covariance is singular, which may hide directions in which it could grow. */
        SINGULAR,
        /** The covariance has a reduced rank by design, and each choice of the directions to keep may be a maximum. */
        REDUCED_RANK,
        /** The likelihood rests on too little, or is too irregular, to be trusted to have one peak. */
        WEAK
    }

    /** The same doubt, with one more sign. */
    public TermDoubt with(Sign sign) {
        Set<Sign> more = EnumSet.of(sign);
        more.addAll(signs);
        return new TermDoubt(group, first, parameters, size, range, peaks, more, shapes);
    }

    public TermDoubt withShapes(Shapes scanned) {
        return new TermDoubt(group, first, parameters, size, range, peaks, signs, scanned);
    }

    boolean slopesDiffer() {
        return signs.contains(Sign.SLOPES_DIFFER) || signs.contains(Sign.SLOPES_DIFFER_JOINTLY);
    }

    boolean hasShape() {
        return parameters.stream().anyMatch(parameter -> parameter.role() != Parameter.Role.SCALE);
    }

    boolean isConflicted() {
        return signs.contains(Sign.SLOPES_DIFFER) || signs.contains(Sign.SECOND_PEAK);
    }
}
