package dev.dusky.design;

import java.util.List;

/** The columns Z whose coefficients vary over the levels of a group, as a covariance structure sees them. */
public interface TermColumns {
    /** The term as the formula has it, for messages. */
    String label();

    /** The coefficients' names. */
    List<String> names();

    /** Each column's root mean square. */
    double[] scales();

    /** The upper triangular T for which the columns of Z T are orthogonal with mean square one. */
    double[][] whitening();
}
