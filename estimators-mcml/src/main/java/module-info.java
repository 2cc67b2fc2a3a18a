/** Monte Carlo maximum likelihood. Its methods are chosen by name, so nothing is exported. */
module dev.dusky.mcml {
    requires dev.dusky.numerics;
    requires org.slf4j;

    provides dev.dusky.spi.Estimator with
            dev.dusky.mcml.MonteCarloEstimator,
            dev.dusky.mcml.ExactEstimator;
}
