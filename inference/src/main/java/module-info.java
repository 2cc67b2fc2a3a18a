/** Intervals, tests, means, predictions and simulation from a fit. */
module dev.dusky.inference {
    requires transitive dev.dusky;
    requires dev.dusky.numerics;
    requires commons.math3;
    requires org.slf4j;

    exports dev.dusky.inference;
}
