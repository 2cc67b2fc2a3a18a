package dev.dusky.models;

/** A law whose mean is the inverse of a {@link PositiveLink}. */
interface PositiveMeanLaw extends Law {
    PositiveLink link();

    @Override
    default Jet mean(double predictor) {
        return link().logMeanJet(predictor).exp();
    }
}
