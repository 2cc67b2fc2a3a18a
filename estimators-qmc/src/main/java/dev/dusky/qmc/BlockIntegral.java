package dev.dusky.qmc;

/**
 * One block's log-likelihood, score and posterior moments, with the Monte Carlo errors that its replicates show.
 *
 * @param errors for each replicate, its deviation in the score and then the log-likelihood, scaled so that their
 *     squares sum to the variances
 * @param effectiveShare the effective number of points as a share of the number used
 * @param means the posterior means of the block's whitened effects
 * @param products the posterior expectation of each effect times those of its level
 */
record BlockIntegral(
        double value,
        double[] gradient,
        double[][] errors,
        double effectiveShare,
        double[] means,
        double[][] products) {}
