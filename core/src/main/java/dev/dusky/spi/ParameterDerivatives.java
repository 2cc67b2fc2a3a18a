package dev.dusky.spi;

/** Receives the derivatives of one row's log-density in the model's own parameters. */
public interface ParameterDerivatives {
    /** Gives the derivatives in one parameter of the log-density, of its score and of its curvature. Once a row. */
    void first(int parameter, double ofLogDensity, double ofScore, double ofCurvature);

    /**
     * Gives the log-density's second derivative in two parameters, once for each unordered pair. Needed only among
     * {@link Parameter.Role#LOCATION} parameters.
     */
    void second(int parameter, int other, double ofLogDensity);
}
