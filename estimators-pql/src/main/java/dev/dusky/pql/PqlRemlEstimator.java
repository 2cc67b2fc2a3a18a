package dev.dusky.pql;

import dev.dusky.design.Design;

/** Schall's (1991) algorithm 2 with step 2'. */
public final class PqlRemlEstimator extends QuasiLikelihoodEstimator {
    @Override
    public String name() {
        return "pql-reml";
    }

    @Override
    public String description() {
        return "Penalised quasi-likelihood, with REML for the variances (Schall 1991).";
    }

    @Override
    public int preference(Design design) {
        return 10;
    }

    @Override
    VarianceStep varianceStep() {
        return new LikelihoodStep(true, false);
    }
}
