/** The exact likelihood by quasi-Monte Carlo integration. Its method is chosen by name, so nothing is exported. */
module dev.dusky.qmc {
    requires dev.dusky.numerics;
    requires commons.math3;
    requires org.slf4j;

    provides dev.dusky.spi.Estimator with
            dev.dusky.qmc.QmcEstimator;
}
