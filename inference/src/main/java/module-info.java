/** Intervals, tests, means, predictions and simulation from a fit. */
module dev.dusky.inference {
    requires transitive dev.dusky;
    requires dev.dusky.numerics;
    requires commons.math3;

    exports dev.dusky.inference;
}
