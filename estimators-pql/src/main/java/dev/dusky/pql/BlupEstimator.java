package dev.dusky.pql;

import dev.dusky.design.Design;

/** McGilchrist's (1994) BLUP, which maximises the joint density of the data and the effects. */
public final class BlupEstimator extends QuasiLikelihoodEstimator {
    @Override
    public String name() {
        return "blup";
    }

    @Override
    public String description() {
        return "Variances from the predicted effects alone; biased low (McGilchrist 1994).";
    }

    @Override
    public int preference(Design design) {
        return -10;
    }

    @Override
    VarianceStep varianceStep() {
        return new JointDensityStep();
    }
}
