package dev.dusky.internal.survival;

/** The partial likelihood's score and information, event by event. All vectors are over the rows. */
public interface EventContrasts {
    /** Schoenfeld's (1982) residuals, weighted: an event's value less the mean in its risk set; zero if censored. */
    double[] residuals(double[] column);

    /** The sum over events of their multiples times the columns' covariance in their risk sets, weighted. */
    double[][] information(double[][] columns, double[] multiples);
}
