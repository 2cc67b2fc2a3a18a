package dev.dusky.models;

/** Derivatives of the log-gamma function. Commons Math has the first two, but only to eight digits. */
record Polygamma(double digamma, double trigamma, double tetragamma) {
    /** Recurs upwards until the asymptotic series are good to full precision. */
    static Polygamma at(double argument) {
        double x = argument;
        double first = 0;
        double second = 0;
        double third = 0;
        for (; x < 16; x++) {
            double inverse = 1 / x;
            first -= inverse;
            second += inverse * inverse;
            third -= 2 * inverse * inverse * inverse;
        }
        double v = 1 / x;
        double w = v * v;
        return new Polygamma(
                first
                        + Math.log(x)
                        - v / 2
                        - w * (1.0 / 12 - w * (1.0 / 120 - w * (1.0 / 252 - w * (1.0 / 240 - w / 132)))),
                second + v + w / 2 + v * w * (1.0 / 6 - w * (1.0 / 30 - w * (1.0 / 42 - w * (1.0 / 30 - w * 5 / 66)))),
                third - w - v * w - w * w * (0.5 - w * (1.0 / 6 - w * (1.0 / 6 - w * (0.3 - w * 5 / 6)))));
    }
}
