package dev.dusky.pql;

/** Schall's (1991) algorithm 2 with step 2. */
public final class PqlMlEstimator extends QuasiLikelihoodEstimator {
    @Override
    public String name() {
        return "pql-ml";
    }

    @Override
    public String description() {
        return "Penalised quasi-likelihood, with ML for the variances (Schall 1991).";
    }

    @Override
    VarianceStep varianceStep() {
        return new LikelihoodStep(false, false);
    }
}
