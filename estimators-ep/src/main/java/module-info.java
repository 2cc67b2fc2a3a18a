/** Maximum likelihood by expectation propagation. Its method is chosen by name, so nothing is exported. */
module dev.dusky.ep {
    requires dev.dusky.numerics;

    provides dev.dusky.spi.Estimator with
            dev.dusky.ep.PropagationEstimator;
}
