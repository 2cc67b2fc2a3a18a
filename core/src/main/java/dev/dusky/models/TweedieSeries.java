package dev.dusky.models;

/**
 * The Tweedie density of a response y whose mean is y itself, times y. With J expected claims, each a gamma variable
 * of shape a, the series of Dunn and Smyth (2005) in saddle-point form is
 *
 * <pre>
 * sqrt(a) / (2 pi) sum over j of exp(-S(1 / j) - S(1 / (j a)) - (1 + a) (j log(j / J) - j + J)),
 * </pre>
 *
 * where S is the remainder of Stirling's formula. Nothing in it cancels, however many claims there are.
 */
final class TweedieSeries {
    /** Terms that are smaller than the largest by this logarithm are left out. */
    private static final double NEGLIGIBLE = 42;

    /** Where the terms' spread in j is below this share of J, and yet wide, their sum is an integral. */
    private static final double NARROW = 0.09;

    /** In standard deviations: at this step the trapezoidal rule is exact to rounding for a near-normal curve. */
    private static final double STEP = 0.6;

    private static final int STEPS = 17;

    private TweedieSeries() {}

    /**
     * The logarithm of the series.
     *
     * @param root of the shape a, with either sign; zero is the gamma limit
     * @param logSize the logarithm of J a / (1 + a), which is y^(2 - p) / dispersion and stays finite at that limit
     */
    static Jet log(Jet root, Jet logSize) {
        Jet shape = root.squared();
        // The standard deviation of j over J.
        Jet spread = root.times(logSize.times(-0.5).exp()).over(shape.plus(1));
        double deviation = Math.exp(logSize.value() / 2) / Math.abs(root.value());
        if (Math.abs(spread.value()) < NARROW && deviation * STEP >= 1) {
            return integral(shape, logSize, spread);
        }
        return sum(shape, logSize.plus(shape.inverse().log1p()));
    }

    private static Jet integral(Jet shape, Jet logSize, Jet spread) {
        Jet inverseShapes = logSize.times(-1).exp().over(shape.plus(1));
        Jet total = Jet.ZERO;
        for (int node = -STEPS; node <= STEPS; node++) {
            double z = node * STEP;
            Jet gap = spread.times(z);
            Jet inverse = inverseShapes.over(gap.plus(1));
            total = total.plus(Series.devianceRatio(gap)
                    .times(z * z)
                    .plus(Series.stirlingRemainder(inverse.times(shape)))
                    .plus(Series.stirlingRemainder(inverse))
                    .times(-1)
                    .exp());
        }
        return total.times(STEP / (2 * Math.PI)).log().plus(logSize.times(0.5));
    }

    /** The terms are log-concave in j, so they are added outwards from the middle until they no longer count. */
    private static Jet sum(Jet shape, Jet logClaims) {
        double middle = Math.max(1, Math.rint(Math.exp(logClaims.value())));
        if (!(middle < 1e15)) {
            return Jet.IMPOSSIBLE;
        }
        Jet central = term(middle, shape, logClaims);
        Jet total = Jet.constant(1);
        for (int direction = -1; direction <= 1; direction += 2) {
            for (double claims = middle + direction; claims >= 1; claims += direction) {
                Jet ratio = term(claims, shape, logClaims).minus(central);
                if (!(ratio.value() > -NEGLIGIBLE)) {
                    break;
                }
                total = total.plus(ratio.exp());
            }
        }
        return central.plus(total.times(shape.sqrt()).times(1 / (2 * Math.PI)).log());
    }

    private static Jet term(double claims, Jet shape, Jet logClaims) {
        Jet logRatio = logClaims.plus(-Math.log(claims));
        return logRatio.minus(logRatio.expm1())
                .times(claims)
                .times(shape.plus(1))
                .minus(Series.stirlingRemainder(shape.times(claims).inverse()))
                .minus(Series.stirlingRemainder(Jet.constant(1 / claims)));
    }
}
