/** Penalised quasi-likelihood. Its methods are chosen by name, so nothing is exported. */
module dev.dusky.pql {
    requires dev.dusky.numerics;

    provides dev.dusky.spi.Estimator with
            dev.dusky.pql.PqlRemlEstimator,
            dev.dusky.pql.PqlMlEstimator,
            dev.dusky.pql.BlupEstimator;
}
